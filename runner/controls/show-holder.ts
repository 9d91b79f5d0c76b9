/** The show that commands act on, with its clock and whoever must hear of a change. */
import type { RelativeChange, RuleAction } from "../inputs/rule.js";
import type { EffectLibrary } from "../looks/effect-library.js";
import type { Origin } from "../play/tracks.js";
import type { ShowState } from "../show-state.js";
import type { PlayCommands } from "./play-commands.js";
import type { LineCheck } from "./line-check.js";

export interface ChangeListener {
  /** A command has changed the show. */
  showChanged(): void;
  /** A `set` or `effect` has been laid on this channel, among others. */
  channelSet(channel: number): void;
  /** What frames paint already has changed, which needs a frame soon but no update of the show. */
  frameWanted(): void;
  /** The same, where the show has also begun to move, or next changes sooner. */
  pictureAdded(): void;
  /** The show is new, or what it does by the clock has changed. */
  timedWorkChanged(): void;
  /** A definition or a rule is being added, changed or removed. */
  showEdited(): void;
  /** The rules have work sooner than they said. */
  rulesAreDue(): void;
}

export class ShowHolder {
  /** `replace` swaps it, so nothing else keeps a reference to it. */
  showState: ShowState;
  readonly effects: EffectLibrary;
  /** A draft has none, as nothing shows it. */
  listener: ChangeListener | undefined;
  /** Present while a rule acts, to gather what it does. */
  ruleChange: RelativeChange | undefined;
  /** Present while joined commands are checked. `beginChange` throws it. */
  declare lineCheck: LineCheck | undefined;
  /** While joined commands are checked and act, the show's time, which stands still for them. */
  declare lineMs: number | undefined;
  readonly #clock: () => number;

  constructor(showState: ShowState, effects: EffectLibrary, clock: () => number) {
    this.showState = showState;
    this.effects = effects;
    this.#clock = clock;
    showState.epochMs = clock();
  }

  /** What a rule starts is left out of a dump, and it is no error if what it stops is not playing. */
  get ruleIsActing(): boolean {
    return this.ruleChange !== undefined;
  }

  /** Who gives the present command. Nothing listens to a show that is read from a file. */
  get origin(): Origin {
    return this.ruleIsActing ? "rule" : this.listener ? "command" : "file";
  }

  /** The show's time, for a command. */
  get nowMs(): number {
    return this.lineMs ?? this.#clock() - this.showState.epochMs;
  }

  /** Brings the show up to the present, ahead of a change to what plays, and returns the show's time. A command does all its checks before this call, and changes nothing before it. */
  beginChange(): number {
    if (this.lineCheck) throw this.lineCheck;
    const nowMs = this.lineMs ?? this.#clock() - this.showState.epochMs;
    this.showState.prepareChange(nowMs);
    this.listener?.showChanged();
    return nowMs;
  }

  /** Runs a rule's action, and gathers in `change` what it does. */
  actAsRule(
    action: RuleAction,
    commands: PlayCommands,
    change: RelativeChange = { master: 0, flipsBlackout: false },
  ): void {
    this.ruleChange = change;
    try {
      action(commands);
    } finally {
      this.ruleChange = undefined;
    }
  }

  /** Runs a command with the show's clock set back, so that what it starts has run for that long. */
  actEarlier(byMs: number, act: () => void): void {
    const { lineMs } = this;
    this.lineMs = this.nowMs - byMs;
    try {
      act();
    } finally {
      this.lineMs = lineMs;
    }
  }

  /** Reports a change of definitions, which moves nothing that plays. */
  markChanged(): void {
    this.showState.tracksAreStale = true;
    this.listener?.showChanged();
  }

  /** Swaps in another show, whose time starts now. */
  replace(showState: ShowState): void {
    this.showState = showState;
    showState.epochMs = this.#clock();
    this.markChanged();
    this.listener?.timedWorkChanged();
  }
}

/** The clock of a draft or a dry run, in which no time passes. */
export const stoppedClock = (): number => 0;
