/** The built-in palettes, each as the words after its name in a `palette` line. */
export const builtInPalettes: Readonly<Record<string, string>> = Object.freeze({
  fire: "#000000 #700400:18% #e02800:42% #ff7800:65% #ffc030:85% #fff0b0",
  lava: "#180000 #800000:35% #e01800:60% #ff6000:80% #ffb020",
  ocean: "#000830 #0030a0 #0080d0 #00c8c0 #b0ffff",
  ice: "#102060 #4080ff #a0e0ff #ffffff",
  forest: "#003008 #107010 #50a010 #b0d020 #208050",
  autumn: "#601000 #c03000 #ff7000 #ffb010 #807010",
  sunset: "#200060 #800080 #e02050 #ff6010 #ffc040",
  aurora: "#001030 #00a060 #40ff80 #0090c0 #8020d0",
  candy: "#ff2080 #ffffff #20c0ff #ffffff #ff2080",
  pastel: "#ff9aa8 #ffd890 #a0ffb0 #90d0ff #d0a0ff",
  neon: "#ff00a0 #8000ff #00e0ff #40ff00",
  party: "#6000ff #ff0080 #ff3000 #ffd000 #00d060 #0060ff",
});
