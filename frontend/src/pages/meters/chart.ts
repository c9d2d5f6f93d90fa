/** A meter's use by hour, day or month. */

import { mdiChevronLeft, mdiChevronRight } from "@mdi/js";
import { html, nothing } from "lit";
import { property, state } from "lit/decorators.js";
import uPlot from "uplot";
import { amount, localDay, money, number, roughly, type TimeStyle, when } from "../../base/format";
import { Live } from "../../base/live";
import { link, navigate, param, path, setParams } from "../../base/router";
import { session } from "../../base/session";
import { t } from "../../base/text";
import { element, View } from "../../base/view";
import { table } from "../../parts/table";
import { card, iconButton, loaded } from "../../parts/widgets";
import type { Figures } from "./model";

interface Bars {
  step: Step;
  starts: number[];
  /** Those that have begun. */
  bars: Figures[];
  earlier: string | null;
  later: string | null;
}

/** For each step: how the whole chart, one bar and a tick are named. */
const STEPS = {
  hour: ["day", "time", "time"],
  day: ["month", "weekday", "dayOfMonth"],
  month: ["year", "month", "shortMonth"],
} satisfies Record<string, [TimeStyle, TimeStyle, TimeStyle]>;
type Step = keyof typeof STEPS;

const FINER: Partial<Record<Step, Step>> = { month: "day", day: "hour" };
const HEIGHT = 240;

const step = (): Step => (Object.hasOwn(STEPS, param("step")) ? (param("step") as Step) : "day");

@element("fieldlink-chart")
export class Chart extends View {
  @property() meter = "";
  @property({ attribute: false }) unit: string | null = null;
  @state() private pointed: number | null = null;
  private readonly bars = new Live<Bars>(this, "meters/chart", {
    fields: () => ({ meter: this.meter, step: step(), day: param("day") }),
  });
  private readonly resizes = new ResizeObserver(() => this.draw());
  private plot?: uPlot;
  private drawn?: Bars;
  private stopListening?: () => void;

  override connectedCallback(): void {
    super.connectedCallback();
    this.resizes.observe(this);
    // A canvas has no variables, so it is drawn again once the theme has been applied.
    this.stopListening = session.listen((happening) => {
      if (happening === "theme") requestAnimationFrame(() => this.draw());
    });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.resizes.disconnect();
    this.stopListening?.();
    this.plot?.destroy();
  }

  protected override updated(): void {
    if (this.bars.value !== this.drawn) this.draw();
  }

  protected override render() {
    const choice = (name: Step) => html`<button
      type="button"
      aria-pressed=${name === step()}
      @click=${() => setParams({ step: name })}
    >${t(`chart.${name}`)}</button>`;
    const steps = html`<div class="segments" role="group" aria-label=${t("chart.title")}>
      ${(Object.keys(STEPS) as Step[]).map(choice)}
    </div>`;
    return card(
      t("chart.title"),
      loaded(this.bars, (bars) => this.content(bars)),
      steps,
    );
  }

  private content({ step, starts, bars, earlier, later }: Bars) {
    const [whole, one] = STEPS[step];
    const to = (day: string | null) => (day ? () => setParams({ day }) : undefined);
    const rows = bars.map((bar, place) => ({ ...bar, start: starts[place] ?? 0 }));
    const use = (bar: Figures) => roughly(amount(bar.use, this.unit), bar.estimated);
    const cost = (bar: Figures) => roughly(money(bar.cost), bar.estimated);
    const pointed = rows[this.pointed ?? -1];
    const isBlank = bars.every((bar) => bar.use === null);
    const remark = isBlank ? t("chart.none") : bars.some(isGuess) ? t("chart.estimated") : "";
    const readout = pointed
      ? [when(pointed.start, one), use(pointed), pointed.cost !== null && cost(pointed)]
      : [remark];
    return html`<div class="pager">
        ${iconButton(t("chart.earlier"), mdiChevronLeft, to(earlier))}
        <span class="strong" role="status">${when(starts[0] ?? null, whole)}</span>
        ${iconButton(t("chart.later"), mdiChevronRight, to(later))}
      </div>
      <div class="plot" role="img" aria-label=${t("chart.title")} @click=${this.zoom}></div>
      <p class="muted readout">${readout.filter(Boolean).join(" · ")}</p>
      <details>
        <summary>${t("chart.figures")}</summary>
        ${
          isBlank
            ? nothing
            : table({
                label: t("chart.figures"),
                rows,
                columns: [
                  { label: t("chart.period"), cell: ({ start }) => when(start, one), look: "lead" },
                  { label: t("statement.use"), cell: use, look: "number" },
                  { label: t("statement.cost"), cell: cost, look: "number" },
                ],
              })
        }
      </details>`;
  }

  /** A click on a bar opens its parts. A finger's first touch only shows its figures. */
  private zoom(event: PointerEvent): void {
    const { step = "hour", starts = [], bars = [] } = this.drawn ?? {};
    const [finer, place] = [FINER[step], this.pointed ?? -1];
    if (finer && bars[place] && event.pointerType === "mouse") {
      navigate(link(path(), { id: this.meter, step: finer, day: localDay(starts[place]) }));
    }
  }

  private draw(): void {
    const host = this.querySelector<HTMLElement>(".plot");
    this.plot?.destroy();
    this.plot = undefined;
    this.drawn = this.bars.value;
    if (!host || !this.drawn) return;
    const { starts, bars } = this.drawn;
    const uses = (isRough: boolean) =>
      starts.map((_, place) => (bars[place]?.estimated === isRough ? bars[place].use : null));
    const data: uPlot.AlignedData = [[...starts.keys()], uses(false), uses(true)];
    const options = plotOptions(host, this.drawn, (place) => {
      this.pointed = place;
    });
    this.plot = new uPlot(options, data, host);
  }
}

const isGuess = ({ use, estimated }: Figures): boolean => estimated && use !== null;

function plotOptions(
  host: HTMLElement,
  { step, starts }: Bars,
  onPoint: (place: number | null) => void,
): uPlot.Options {
  const style = getComputedStyle(host);
  const colour = (name: string) => style.getPropertyValue(name);
  const axis = { stroke: colour("--secondary-text-color"), font: `12px ${style.fontFamily}` };
  const bars = (alpha: number): uPlot.Series => ({
    alpha,
    fill: colour("--primary-color"),
    width: 0,
    points: { show: false },
    paths: uPlot.paths.bars?.({ size: [0.72, 48], radius: [0.12, 0] }),
  });
  return {
    width: host.clientWidth,
    height: HEIGHT,
    legend: { show: false },
    cursor: { y: false, points: { show: false }, drag: { x: false } },
    hooks: { setCursor: [({ cursor }) => onPoint(cursor.idx ?? null)] },
    scales: {
      x: { time: false, range: [-0.5, starts.length - 0.5] },
      y: { range: (_, least, most) => [Math.min(0, least), most > 0 ? most * 1.1 : 1] },
    },
    series: [{}, bars(1), bars(0.5)],
    axes: [
      {
        ...axis,
        size: 28,
        space: step === "day" ? 24 : 56,
        incrs: [1, 2, 3, 4, 6, 12],
        grid: { show: false },
        ticks: { show: false },
        values: (_, places) => places.map((place) => when(starts[place] ?? null, STEPS[step][2])),
      },
      {
        ...axis,
        size: 52,
        grid: { stroke: colour("--divider-color"), width: 1 },
        ticks: { show: false },
        values: (_, values) => values.map((value) => number(value)),
      },
    ],
  };
}
