/** What needs attention now. */

import {
  mdiAlarmLightOutline,
  mdiBatteryAlertVariantOutline,
  mdiCalendarAlertOutline,
  mdiCheckCircleOutline,
  mdiChevronRight,
  mdiDoorOpen,
  mdiLanDisconnect,
  mdiScaleUnbalanced,
  mdiWrenchOutline,
} from "@mdi/js";
import { html, nothing } from "lit";
import { state } from "lit/decorators.js";
import { amount, day, localDay, soon, when } from "../base/format";
import { devicePage, SETTINGS } from "../base/hass";
import { Live } from "../base/live";
import { link } from "../base/router";
import { t } from "../base/text";
import { element, View } from "../base/view";
import { button, chip, empty, heading, icon, loaded, notice, type Tone } from "../parts/widgets";

const SUBJECTS = {
  alarms: [mdiAlarmLightOutline, "bad"],
  doors: [mdiDoorOpen, "warning"],
  devices: [mdiLanDisconnect, "bad"],
  balances: [mdiScaleUnbalanced, "warning"],
  batteries: [mdiBatteryAlertVariantOutline, "warning"],
  verification: [mdiCalendarAlertOutline, "warning"],
  repairs: [mdiWrenchOutline, "warning"],
} satisfies Record<string, [string, Tone]>;
type Subject = keyof typeof SUBJECTS;

const PLACES = {
  doors: () => link("doors"),
  meter: (id: string) => link("meters/meter", { id }),
  line: (_: string, title: string) => link("lines", { text: title }),
  device: devicePage,
  repairs: () => "/config/repairs",
  settings: () => SETTINGS,
};
const SHOWN_AT_FIRST = 5;

interface Concern {
  subject: Subject;
  title: string;
  place: keyof typeof PLACES;
  id: string | null;
  detail: string;
  day?: string | null;
  until?: number | null;
}

interface Imbalance {
  id: string;
  name: string;
  amount: number;
  unit: string | null;
  share: number;
  start: number;
  end: number;
}

@element("fieldlink-overview")
export class Overview extends View {
  @state() private unfolded: Subject[] = [];
  private readonly concerns = new Live<Concern[]>(this, "overview/concerns", {
    topics: ["doors", "entries"],
    every: 2,
    rest: 1,
  });
  private readonly balances = new Live<Imbalance[]>(this, "overview/balances", {
    topics: ["entries"],
    rest: 10,
  });

  protected override render() {
    return html`${heading(t("pages.overview"))}
    ${loaded(this.concerns, (concerns) => this.all(concerns))}`;
  }

  private all(known: Concern[]) {
    const concerns = [...known, ...(this.balances.value ?? []).map(ofImbalance)];
    const { failure } = this.balances;
    if (!concerns.length) {
      const advice = t("overview.all_well_detail");
      return loaded(
        this.balances,
        () => html`<div class="card all-well">
          ${empty(mdiCheckCircleOutline, t("overview.all_well"), advice)}
        </div>`,
      );
    }
    const subjects = Object.keys(SUBJECTS) as Subject[];
    return html`${failure ? notice(failure.message) : nothing}
      <div class="columns">${subjects.map((subject) => this.section(subject, concerns))}</div>`;
  }

  private section(subject: Subject, all: Concern[]) {
    const concerns = all.filter((concern) => concern.subject === subject);
    if (!concerns.length) return nothing;
    const [shape, tone] = SUBJECTS[subject];
    const isWhole = this.unfolded.includes(subject) || concerns.length <= SHOWN_AT_FIRST;
    const unfold = () => {
      this.unfolded = [...this.unfolded, subject];
    };
    const title = t(`overview.${subject}`);
    return html`<section class="card concerns ${tone}" aria-label=${title}>
      <h2>${icon(shape)}${title}${chip(`${concerns.length}`, tone)}</h2>
      <ul class="list">${(isWhole ? concerns : concerns.slice(0, SHOWN_AT_FIRST)).map(item)}</ul>
      ${isWhole ? nothing : button(t("common.show_all", { count: concerns.length }), unfold, { kind: "quiet" })}
    </section>`;
  }
}

function item({ title, place, id, detail, day: due, until }: Concern) {
  const key = due && due < localDay() ? "overview.verify_overdue" : "overview.verify_by";
  const notes = [
    until && t("overview.unlocked_until", { time: soon(until) }),
    due && t(key, { day: day(due) }),
    detail,
  ];
  return html`<li>
    <a href=${PLACES[place](id ?? "", title)}>
      <span class="text">${title}<small>${notes.filter(Boolean).join(" · ")}</small></span>
      ${icon(mdiChevronRight)}
    </a>
  </li>`;
}

function ofImbalance(balance: Imbalance): Concern {
  const detail = t(balance.amount > 0 ? "overview.balance_more" : "overview.balance_less", {
    amount: amount(Math.abs(balance.amount), balance.unit),
    share: Math.round(100 * Math.abs(balance.share)),
    start: when(balance.start, "day"),
    end: when(balance.end, "day"),
  });
  return { subject: "balances", title: balance.name, place: "meter", id: balance.id, detail };
}
