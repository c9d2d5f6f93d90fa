/** A line's frames as they pass. */

import { mdiDownload, mdiPause, mdiPlay, mdiTextBoxSearchOutline } from "@mdi/js";
import { html, nothing } from "lit";
import { state } from "lit/decorators.js";
import { when } from "../../base/format";
import { Live } from "../../base/live";
import { backTo, download, param, params } from "../../base/router";
import { type Failure, session } from "../../base/session";
import { folded, t, wordsOf } from "../../base/text";
import { element, View } from "../../base/view";
import { attempt } from "../../parts/dialog";
import { choiceFilter, textFilter, tickFilter } from "../../parts/filters";
import { table } from "../../parts/table";
import { button, empty, heading, notice, paged } from "../../parts/widgets";
import type { Line } from "./lines";

type Sent = [at: number, address: string, what: string, name: string, meaning: string, hex: string];

interface Frame {
  at: number;
  address: string;
  what: string;
  name: string;
  meaning: string;
  hex: string;
  /** It is the same as the last of its kind, as most polls and their replies are. */
  isRepeat: boolean;
}

const FRAMES_KEPT = 2000;
const FRAMES_IN_A_PAGE = 50;
// Home Assistant hangs up on a message of more than 4 MiB.
const LONGEST_FILE = 1_500_000;

@element("fieldlink-frames")
export class Frames extends View {
  private readonly line = param("id");
  /** Newest first. */
  @state() private frames: Frame[] = [];
  /** What is shown during a pause. Frames go on being kept. */
  @state() private paused?: Frame[];
  @state() private page = 0;
  @state() private failure?: Failure;
  private seen = 0;
  private skipped = 0;
  private lastAt = 0;
  private readonly lastOfKind = new Map<string, string>();
  private readonly lines = new Live<Line[]>(this, "lines/list");
  private stopWatching?: () => void;
  private stopListening?: () => void;

  private get present(): Line | undefined {
    return this.lines.value?.find(({ name }) => name === this.line);
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.stopListening = session.listen((happening) => happening === "status" && this.watch());
    this.watch();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.stopListening?.();
    this.stopWatching?.();
  }

  protected override render() {
    const isGone = this.lines.value && !this.present;
    const names = this.deviceNames();
    const devices = [...names].map(([id, name]) => ({ id, name }));
    const frames = (this.paused ?? this.frames).filter(frameFilter(names));
    const [label, icon] = this.paused
      ? [t("frames.resume"), mdiPlay]
      : [t("frames.pause"), mdiPause];
    const save = () => attempt(t("common.download"), () => saveFrames(frames, names));
    const actions = html`
      ${button(t("common.download"), save, { icon: mdiDownload, disabled: !frames.length })}
      ${button(label, () => this.togglePause(), { icon, kind: "primary" })}`;
    const counts = [
      t("frames.seen", { count: this.seen }),
      this.skipped && t("frames.skipped", { count: this.skipped }),
      this.paused && t("frames.paused"),
    ];
    return html`${heading(this.line, actions, backTo("lines"))}
      <div class="card frames">
        <div class="filters">
          ${textFilter("text", t("frames.filter"), { hint: t("frames.filter_hint") })}
          ${devices.length > 1 ? choiceFilter("device", t("lines.device"), t("common.all"), devices) : nothing}
          ${tickFilter("changes", t("frames.hide_repeats"))}
        </div>
        ${isGone ? notice(t("frames.no_line")) : nothing}
        ${this.failure ? notice(this.failure.message) : nothing}
        <p class="muted">${counts.filter(Boolean).join(" · ")}</p>
        ${this.list(frames, names)}
      </div>`;
  }

  private list(frames: Frame[], names: Map<string, string>) {
    if (!frames.length) {
      const isCalled = this.present?.kind === "listener";
      const advice = t(isCalled ? "frames.none_from_loggers" : "frames.none_advice");
      return this.seen
        ? empty(mdiTextBoxSearchOutline, t("common.nothing_found"))
        : empty(mdiTextBoxSearchOutline, t("frames.none"), advice);
    }
    const [rows, pager] = paged(frames, FRAMES_IN_A_PAGE, this.page, (page) => {
      // Older frames would move while they are read.
      this.paused ??= this.frames;
      this.page = page;
    });
    return html`${table({
      label: t("frames.title"),
      rows,
      columns: [
        { label: t("log.time"), cell: ({ at }) => when(at, "precise"), look: "brief" },
        {
          label: t("frames.message"),
          cell: ({ name, what }) => html`${name}<small>${what}</small>`,
          look: "lead",
        },
        names.size > 0 && {
          label: t("lines.device"),
          cell: ({ address }) => names.get(address) ?? address,
          look: "wide",
        },
        {
          label: t("frames.content"),
          cell: ({ meaning, hex }) => html`${meaning}<small class="code">${hex}</small>`,
          look: "wide",
        },
      ],
    })}
    ${pager}`;
  }

  private togglePause(): void {
    this.paused = this.paused ? undefined : this.frames;
    this.page = 0;
  }

  private watch(): void {
    this.stopWatching?.();
    if (!session.isLive) return;
    this.failure = undefined;
    let isPast = true;
    this.stopWatching = session.subscribe<{ frames: Sent[]; skipped: number }>(
      "lines/frames",
      { line: this.line },
      ({ frames, skipped }) => {
        // After a reconnect, the line's kept frames come again.
        this.add(isPast ? frames.filter(([at]) => at > this.lastAt) : frames, skipped);
        isPast = false;
      },
      (failure) => {
        this.failure = failure;
      },
    );
  }

  private add(sent: Sent[], skipped: number): void {
    const frames = sent.map(([at, address, what, name, meaning, hex]): Frame => {
      const kind = `${address} ${what} ${name}`;
      const isRepeat = this.lastOfKind.get(kind) === meaning + hex;
      this.lastOfKind.set(kind, meaning + hex);
      return { at, address, what, name, meaning, hex, isRepeat };
    });
    this.lastAt = frames.at(-1)?.at ?? this.lastAt;
    this.seen += sent.length + skipped;
    this.skipped += skipped;
    const all = [...frames.reverse(), ...this.frames];
    // A rare frame that the filter is waiting for must not be pushed out by the others.
    const fits = frameFilter(this.deviceNames());
    let room = FRAMES_KEPT;
    this.frames = all.filter((frame, place) => (fits(frame) && room-- > 0) || place < FRAMES_KEPT);
  }

  private deviceNames(): Map<string, string> {
    const devices = this.present?.devices ?? [];
    return new Map(devices.filter((d) => d.address).map(({ address, name }) => [address, name]));
  }
}

function frameFilter(names: Map<string, string>): (frame: Frame) => boolean {
  const { text, device, changes } = params("text", "device", "changes");
  const words = wordsOf(text);
  const fits = (...texts: string[]) =>
    words.every((word) => folded(texts.join(" ")).includes(word));
  return ({ address, what, name, meaning, hex, isRepeat }) =>
    !(changes && isRepeat) &&
    (!device || address === device) &&
    fits(names.get(address) ?? address, what, name, meaning, hex);
}

async function saveFrames(frames: Frame[], names: Map<string, string>): Promise<void> {
  let room = LONGEST_FILE;
  const rows = frames
    .map((f): Sent => [f.at, names.get(f.address) ?? f.address, f.what, f.name, f.meaning, f.hex])
    .filter((row) => {
      room -= row.join().length;
      return room > 0;
    });
  download(await session.read("lines/frames_file", { frames: rows.reverse() }));
}
