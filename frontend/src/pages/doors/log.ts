/** The access log, live. With a `person`, it has theirs alone and no filters. */

import { mdiDownload, mdiHistory } from "@mdi/js";
import { html, nothing } from "lit";
import { property, state } from "lit/decorators.js";
import { localDay, when } from "../../base/format";
import { Live } from "../../base/live";
import { download, link, params } from "../../base/router";
import { session } from "../../base/session";
import { t } from "../../base/text";
import { element, View } from "../../base/view";
import { attempt } from "../../parts/dialog";
import { choiceFilter, textFilter } from "../../parts/filters";
import { table } from "../../parts/table";
import { button, card, empty, linkButton, loaded, type Named } from "../../parts/widgets";
import { giveCard } from "../people/give-card";

interface Entry {
  id: number;
  at: number;
  door: string | null;
  person: string | null;
  person_id: string | null;
  card: string | null;
  card_label: string | null;
  can_give: boolean;
  granted: boolean | null;
  event: string;
  user: string | null;
  detail: string;
}

interface Page {
  entries: Entry[];
  older: [number, number] | null;
}

interface Reason extends Named {
  is_passage: boolean;
}

const FILTERS = ["door", "person", "card", "reason", "start", "end"] as const;

@element("fieldlink-log")
export class Log extends View {
  @property() person = "";
  @property({ attribute: false }) doors: Named[] = [];
  /** All that is shown once older entries were asked for, and the filter that it is of. */
  @state() private extended?: Page & { filter: string };
  private readonly reasons = new Live<Reason[]>(this, "doors/reasons", { every: 3600 });
  private readonly newest = new Live<Page>(this, "doors/log", {
    fields: () => this.filter,
    topics: ["log", "people", "entries"],
    onValue: (page) => this.join(page),
  });

  private get filter(): Record<string, string> {
    return this.person ? { person_id: this.person } : params(...FILTERS);
  }

  protected override render() {
    const save = () =>
      attempt(t("common.download"), async () =>
        download(await session.read("doors/log_file", this.filter)),
      );
    const { failure } = this.newest;
    const isAtField = !this.person && FILTERS.some((name) => failure?.fields.includes(name));
    const isFiltered = !this.person && Object.values(this.filter).some(Boolean);
    const content = html`${this.person ? nothing : this.filters()}
    ${isAtField ? nothing : loaded(this.newest, (page) => this.list(this.extended ?? page, isFiltered))}`;
    const actions = html`
      ${isFiltered ? linkButton(t("common.clear_filters"), link("doors"), { kind: "quiet" }) : nothing}
      ${button(t("common.download"), save, { icon: mdiDownload, disabled: !!failure })}`;
    return card(t(this.person ? "log.of_person" : "log.title"), content, actions);
  }

  private filters() {
    const { failure } = this.newest;
    const reasons = this.reasons.value ?? [];
    const events = [
      { id: "granted", name: t("log.all_granted") },
      { id: "refused", name: t("log.all_refused") },
      { name: t("log.passages"), choices: reasons.filter((reason) => reason.is_passage) },
      { name: t("log.changes"), choices: reasons.filter((reason) => !reason.is_passage) },
    ];
    return html`<div class="filters">
      ${choiceFilter("door", t("log.door"), t("common.all"), this.doors)}
      ${textFilter("person", t("log.person"))} ${textFilter("card", t("log.card"), { failure })}
      ${choiceFilter("reason", t("log.event"), t("common.all"), events)}
      ${textFilter("start", t("common.first_day"), { type: "date", failure })}
      ${textFilter("end", t("common.last_day"), { type: "date", failure })}
    </div>`;
  }

  private list(page: Page, isFiltered: boolean) {
    if (!page.entries.length) {
      return isFiltered
        ? empty(mdiHistory, t("common.nothing_found"))
        : empty(mdiHistory, t("log.none"), t("log.none_advice"));
    }
    const older = () => attempt(t("log.older"), () => this.extend(page));
    const today = localDay();
    return html`${table({
      label: t("log.title"),
      rows: page.entries,
      key: ({ id }) => id,
      group: ({ at }) => (localDay(at) === today ? t("common.today") : when(at, "day")),
      columns: [
        { label: t("log.time"), cell: ({ at }) => when(at, "second"), look: "brief" },
        { label: t("log.event"), cell: event, look: "lead" },
        { label: t("log.door"), cell: ({ door }) => door, look: "bare" },
        !this.person && { label: t("log.person"), cell: person, look: "bare" },
        { label: t("log.card"), cell: cardOf, look: "wide" },
      ],
    })}
    ${page.older ? html`<div class="pager">${button(t("log.older"), older)}</div>` : nothing}`;
  }

  private async extend(page: Page): Promise<void> {
    const filter = JSON.stringify(this.filter);
    const more = await session.read<Page>("doors/log", { ...this.filter, before: page.older });
    this.extended = { entries: [...page.entries, ...more.entries], older: more.older, filter };
    this.join(this.newest.value ?? page);
  }

  /** Put the newest entries before the older ones, unless some between would be missing. */
  private join(newest: Page): void {
    const { extended } = this;
    const last = extended?.entries.findIndex(({ id }) => id === newest.entries.at(-1)?.id) ?? -1;
    const fits = extended && last >= 0 && extended.filter === JSON.stringify(this.filter);
    this.extended = fits
      ? { ...extended, entries: [...newest.entries, ...extended.entries.slice(last + 1)] }
      : undefined;
  }
}

function event({ event, granted, user, detail }: Entry) {
  const tone = granted === null ? "plain" : granted ? "good" : "bad";
  const more = [user && t("log.by", { user }), detail].filter(Boolean).join(" · ");
  return html`<span class="dot ${tone}">${event}</span>${more ? html`<small>${more}</small>` : nothing}`;
}

function person({ person, person_id: id }: Entry) {
  return id ? html`<a href=${link("people/person", { id })}>${person}</a>` : person;
}

function cardOf({ card, card_label: label, can_give }: Entry) {
  if (!card) return nothing;
  const give = button(t("log.give"), () => giveCard(card, label ?? card), { of: card });
  return html`<span class="inline">
    <span class="code" title=${label ?? card}>${card}</span>${can_give ? give : nothing}
  </span>`;
}
