#!/bin/sh
# Shows a Linux machine's state on shows/rack.show:
#   sh monitor.sh | glowbus console        on a board
#   sh monitor.sh | glowbus run rack.show  on virtual chips
# With a number, it stops after that many rounds.
rounds=${1:--1}
state=
while [ "$rounds" -ne 0 ]; do
  echo "set alive on for=5s"

  lit=$(awk -v cores="$(nproc)" '{ n = int($1 / cores * 8); print (n > 7 ? 7 : n) }' /proc/loadavg)
  used=$(df -P / | awk 'NR == 2 { print $5 + 0 }')
  if [ "$used" -ge 95 ]; then now=critical; elif [ "$used" -ge 85 ]; then now=warning; else now=healthy; fi

  [ "$now" = "$state" ] || echo "play $now layer=1"
  state=$now
  echo "release load"
  [ "$now" = critical ] || echo "set load.0-$lit on"
  echo "set disk on for=100ms"

  rounds=$((rounds - 1))
  [ "$rounds" -eq 0 ] || sleep 2
done
