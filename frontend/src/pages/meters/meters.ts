/** All meters in one table. */

import { mdiCounter, mdiDownload, mdiFileDocumentOutline, mdiUpload } from "@mdi/js";
import { html, nothing } from "lit";
import { ago, amount, byName, money, roughly, when } from "../../base/format";
import { SETTINGS } from "../../base/hass";
import { Live } from "../../base/live";
import { link, param, params, setParams } from "../../base/router";
import { search, t } from "../../base/text";
import { element, View } from "../../base/view";
import { choiceFilter, pageParam, setPage, textFilter, tickFilter } from "../../parts/filters";
import { type Column, Selection, table } from "../../parts/table";
import { button, empty, heading, linkButton, loaded, notice, paged } from "../../parts/widgets";
import { chooseFormat } from "../import";
import { setPrice } from "./edits";
import {
  areasOf,
  type Figures,
  type Meter,
  type MeterList,
  remarkChips,
  type Words,
  warningChips,
} from "./model";

type Months = Record<string, [last: Figures, present: Figures]>;

interface Row extends Meter {
  last?: Figures;
  present?: Figures;
  remarks: string[];
}

const METERS_IN_A_PAGE = 60;
const FIGURES = new Map<string, (row: Row) => number | null | undefined>([
  ["reading", (row) => row.reading],
  ["contact", (row) => row.last_contact],
  ["use", (row) => row.this_month],
  ["cost", (row) => row.present?.cost],
  ["last_use", (row) => row.last_month],
  ["last_cost", (row) => row.last?.cost],
  ["remarks", (row) => row.warnings.length + row.remarks.length],
]);

const importButton = () =>
  linkButton(t("sheets.import"), link("meters/import"), { icon: mdiUpload });

@element("fieldlink-meters")
export class Meters extends View {
  private readonly selection = new Selection(this);
  private readonly list = new Live<MeterList>(this, "meters/list", {
    topics: ["entries"],
    every: 15,
    rest: 3,
  });
  // Costs and remarks come from the journal, and so a moment later.
  private readonly months = new Live<Months>(this, "meters/months", {
    topics: ["entries"],
    every: 15,
    rest: 3,
  });

  protected override render() {
    const save = () => chooseFormat(t("sheets.export"), "sheets/export", "meters");
    const statement = link("meters/statement", params("area"));
    const actions = html`${importButton()} ${button(t("sheets.export"), save, { icon: mdiDownload })}
    ${linkButton(t("statement.title"), statement, { icon: mdiFileDocumentOutline, kind: "primary" })}`;
    return html`${heading(t("pages.meters"), this.list.value?.meters.length ? actions : nothing)}
      <div class="card">
        ${loaded(this.list, (list) => (list.meters.length ? this.content(list) : noMeters()))}
      </div>`;
  }

  private content(list: MeterList) {
    const rows = sorted(this.rows(list));
    const [shown, pager] = paged(rows, METERS_IN_A_PAGE, pageParam(), setPage);
    const hasAreas = list.meters.some(({ area }) => area);
    const isGrouped = hasAreas && !FIGURES.has(sortKey());
    const all = columns(list, !isGrouped);
    const { failure } = this.months;
    const found = html`<p class="muted" role="status">${t("meters.total", { count: rows.length })}</p>
      ${table({
        label: t("pages.meters"),
        rows: shown,
        columns: all,
        key: ({ id }) => id,
        group: isGrouped ? ({ area }) => area ?? t("meters.no_area") : undefined,
        sorting: { by: sortKey() || "name", isFalling: isFalling(), onSort },
        ticks: { selection: this.selection, nameOf: ({ name }) => name },
      })}
      ${pager}`;
    return html`${filters(list, all)} ${failure ? notice(failure.message) : nothing}
      ${rows.length ? found : empty(mdiCounter, t("common.nothing_found"))} ${this.bar(rows)}`;
  }

  private rows({ meters, kinds }: MeterList): Row[] {
    const { text, area, kind, remarks } = params("text", "area", "kind", "remarks");
    const textsOf = (m: Meter) => [m.name, m.area, m.account, m.serial, kinds[m.kind ?? ""] ?? ""];
    return search(meters, text, textsOf)
      .filter((m) => (!area || m.area === area) && (!kind || m.kind === kind))
      .map((meter) => {
        const [last, present] = this.months.value?.[meter.id] ?? [];
        return { ...meter, last, present, remarks: present?.remarks ?? [] };
      })
      .filter((row) => !remarks || row.warnings.length || row.remarks.length);
  }

  private bar(rows: Row[]) {
    const { selection } = this;
    const ticked = this.list.value?.meters.filter(({ id }) => selection.ids.has(id)) ?? [];
    const price = async () => {
      if (await setPrice(ticked)) selection.clear();
    };
    const ids = rows.map(({ id }) => id);
    // Hot water must not get the price of cold for a tick that can no longer be seen.
    selection.keepOnly(ids);
    const action = button(t("prices.set"), price, { kind: "primary" });
    return selection.bar(ids.length, () => selection.replace(ids), action);
  }
}

const sortKey = (): string => param("sort").replace(/^-/, "");
const isFalling = (): boolean => param("sort").startsWith("-");

function onSort(by: string): void {
  // The largest figures are wanted first, and so are the oldest contacts.
  const isSame = by === (sortKey() || "name");
  const falls = isSame ? !isFalling() : by !== "name" && by !== "contact";
  setParams({ sort: falls ? `-${by}` : by, page: "" });
}

function sorted(rows: Row[]): Row[] {
  const figure = FIGURES.get(sortKey());
  const sign = isFalling() ? -1 : 1;
  const byPlace = (a: Row, b: Row) =>
    Number(!a.area) - Number(!b.area) ||
    byName(a.area ?? "", b.area ?? "") ||
    byName(a.name, b.name);
  if (!figure) return rows.sort((a, b) => sign * byPlace(a, b));
  // What is unknown counts as the least, so a meter that was never heard is the oldest.
  const value = (row: Row) => figure(row) ?? Number.MIN_SAFE_INTEGER;
  return rows.sort((a, b) => sign * (value(a) - value(b)) || byPlace(a, b));
}

function filters({ meters, kinds }: MeterList, all: Column<Row>[]) {
  if (meters.length < 2) return nothing;
  const areas = areasOf(meters);
  const present = Object.entries(kinds)
    .filter(([id]) => meters.some(({ kind }) => kind === id))
    .map(([id, name]) => ({ id, name }));
  const orders = all.flatMap(({ sort = "", label }) => [
    { id: `-${sort}`, name: `${label} ↓` },
    { id: sort, name: `${label} ↑` },
  ]);
  return html`<div class="filters">
    ${textFilter("text", t("common.search"), { hint: t("meters.search_hint") })}
    ${areas.length > 1 || param("area") ? choiceFilter("area", t("meters.area"), t("common.all"), areas) : nothing}
    ${present.length > 1 || param("kind") ? choiceFilter("kind", t("meters.kind"), t("common.all"), present) : nothing}
    <div class="phone-only">${choiceFilter("sort", t("meters.sort"), t("meters.area"), orders)}</div>
    ${tickFilter("remarks", t("meters.with_remarks"))}
  </div>`;
}

function columns(words: Words, showsArea: boolean): Column<Row>[] {
  const name = ({ id, name, area, account, revision }: Row) => html`
    <a href=${revision === null ? SETTINGS : link("meters/meter", { id })}>${name}</a>
    <small>${[showsArea && area, account].filter(Boolean).join(" · ")}</small>`;
  const figure = (sort: string, label: string, cell: (row: Row) => unknown): Column<Row> => ({
    sort,
    label,
    cell,
    look: "number",
  });
  const contact = ({ last_contact: at }: Row) => html`<span title=${when(at)}>${ago(at)}</span>`;
  const last = (row: Row, text: string) => roughly(text, !!row.last?.estimated);
  return [
    { sort: "name", label: t("meters.meter"), cell: name, look: "lead" },
    figure("reading", t("meters.reading"), (row) => amount(row.reading, row.unit)),
    figure("contact", t("meters.last_contact"), contact),
    figure("use", t("meters.this_month"), (row) => amount(row.this_month, row.unit)),
    figure("cost", t("meters.cost_this_month"), (row) => row.present && money(row.present.cost)),
    figure("last_use", t("meters.last_month"), (row) =>
      last(row, amount(row.last_month, row.unit)),
    ),
    figure(
      "last_cost",
      t("meters.cost_last_month"),
      (row) => row.last && last(row, money(row.last.cost)),
    ),
    {
      sort: "remarks",
      label: t("meters.remarks"),
      cell: (row) => [...warningChips(row), ...remarkChips(row.remarks, words)],
      look: "wide",
    },
  ];
}

function noMeters() {
  const settings = linkButton(t("common.open_settings"), SETTINGS, { kind: "primary" });
  return empty(mdiCounter, t("meters.none"), t("meters.none_advice"), [importButton(), settings]);
}
