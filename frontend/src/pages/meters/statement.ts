/** The statement of a period, and closing it. */

import { mdiLockOutline } from "@mdi/js";
import { html, nothing } from "lit";
import { amount, byName, day, localDay, money, roughly } from "../../base/format";
import { Live } from "../../base/live";
import { backTo, param, setParams } from "../../base/router";
import { session } from "../../base/session";
import { t } from "../../base/text";
import { element, View } from "../../base/view";
import { askFirst } from "../../parts/dialog";
import { choiceFilter, pageParam, setPage, textFilter } from "../../parts/filters";
import { table } from "../../parts/table";
import { button, facts, heading, loaded, notice, paged } from "../../parts/widgets";
import { formatButtons, type SheetLinks } from "../import";
import { areasOf, type Figures, type MeterList, remarkChips, type Words } from "./model";

interface Row extends Figures {
  name: string;
  area: string | null;
  account: string | null;
  unit: string | null;
  start_reading: number | null;
  end_reading: number | null;
  balance: number | null;
  balance_estimated: boolean | null;
}

interface Statement extends Words, SheetLinks {
  stage: "running" | "ended" | "closed_before" | "closed";
  meters: Row[];
  totals: (Figures & { kind: string; unit: string | null })[];
}

const ROWS_IN_A_PAGE = 60;
// Its links last an hour.
const SECONDS_KEPT = 1800;

/** The first and the last day of this month, or of so many before it. */
function month(back: number): { start: string; end: string } {
  const [year = 0, number = 0] = localDay().split("-").map(Number);
  const iso = (later: number, day: number) =>
    new Date(Date.UTC(year, number - 1 - back + later, day)).toISOString().slice(0, 10);
  return { start: iso(0, 1), end: iso(1, 0) };
}

const period = () => ({
  start: param("start") || month(1).start,
  end: param("end") || month(1).end,
});

@element("fieldlink-statement")
export class StatementPage extends View {
  private readonly list = new Live<MeterList>(this, "meters/list", { every: SECONDS_KEPT });
  private readonly statement = new Live<Statement>(this, "meters/statement", {
    fields: () => this.asked,
    every: SECONDS_KEPT,
  });

  private get asked(): object {
    return { ...period(), area: param("area"), closed: !!param("closed") };
  }

  protected override render() {
    const { failure, isCurrent } = this.statement;
    const areas = areasOf(this.list.value?.meters ?? []);
    const { start, end } = period();
    const isAtField = ["start", "end"].some((name) => failure?.fields.includes(name));
    // Figures of another period must not stand under these dates.
    const content = isCurrent
      ? loaded(this.statement, (statement) => this.content(statement))
      : html`<p class="loading" role="status">${t("common.loading")}</p>`;
    return html`${heading(t("statement.title"), nothing, backTo("meters"))}
      <div class="card">
        <div class="filters">
          ${textFilter("start", t("common.first_day"), { type: "date", usual: start, failure })}
          ${textFilter("end", t("common.last_day"), { type: "date", usual: end, failure })}
          ${areas.length > 1 || param("area") ? choiceFilter("area", t("meters.area"), t("common.all"), areas) : nothing}
          ${button(t("meters.last_month"), () => setParams(month(1)), { kind: "quiet" })}
          ${button(t("meters.this_month"), () => setParams(month(0)), { kind: "quiet" })}
        </div>
        ${isAtField ? nothing : content}
      </div>`;
  }

  private content(statement: Statement) {
    const { stage } = statement;
    const byPlace = (a: Row, b: Row) =>
      byName(a.area ?? "", b.area ?? "") || byName(a.name, b.name);
    const all = statement.meters.toSorted(byPlace);
    const [rows, pager] = paged(all, ROWS_IN_A_PAGE, pageParam(), setPage);
    const close = button(t("statement.close"), () => this.close(all.length), {
      icon: mdiLockOutline,
    });
    const totals = statement.totals.map((total): [string, unknown] => [
      statement.kinds[total.kind] ?? "",
      html`${use(total)}<small>${total.cost === null ? "" : cost(total)}</small>`,
    ]);
    const reading = (label: string, of: (row: Row) => number | null) =>
      ({ label, cell: (row: Row) => amount(of(row), row.unit), look: "number" }) as const;
    const show = (closed: string) =>
      button(t(closed ? "statement.show_closed" : "statement.show_open"), () =>
        setParams({ closed }),
      );
    const notices = {
      closed: notice(t("statement.closed"), "good"),
      closed_before: notice(t("statement.closed_before"), "plain"),
    };
    const actions = { running: nothing, ended: close, closed_before: show("1"), closed: show("") };
    return html`${stage === "closed" || stage === "closed_before" ? notices[stage] : nothing}
      <div class="heading">
        <div class="figures">${facts(totals)}</div>
        <div class="actions">${formatButtons(statement)} ${actions[stage]}</div>
      </div>
      ${table({
        label: t("statement.title"),
        rows,
        group: all.some(({ area }) => area) ? ({ area }) => area ?? t("meters.no_area") : undefined,
        columns: [
          { label: t("meters.meter"), cell: nameCell, look: "lead" },
          reading(t("statement.start_reading"), (row) => row.start_reading),
          reading(t("statement.end_reading"), (row) => row.end_reading),
          { label: t("statement.use"), cell: use, look: "number" },
          { label: t("statement.cost"), cell: cost, look: "number" },
          all.some((row) => row.balance !== null) && {
            label: t("statement.balance"),
            cell: balance,
            look: "number",
          },
          {
            label: t("meters.remarks"),
            cell: (row) => remarkChips(row.remarks, statement),
            look: "wide",
          },
        ],
      })}
      ${pager}
      ${all.some((row) => row.estimated) ? html`<p class="muted">${t("statement.estimated")}</p>` : nothing}`;
  }

  private close(count: number): Promise<boolean> {
    const { asked } = this;
    const { start, end } = period();
    const text = t("statement.close_text", { start: day(start), end: day(end), count });
    return askFirst(t("statement.ask_close"), text, t("statement.close"), async () => {
      await session.change("meters/statement", { ...asked, close: true });
      setParams({ closed: "1" });
    });
  }
}

const nameCell = ({ name, account }: Row) => html`${name}<small>${account}</small>`;
const use = (row: Figures & { unit: string | null }) =>
  roughly(amount(row.use, row.unit), row.estimated);
const cost = (row: Figures) => roughly(money(row.cost), row.estimated);
const balance = (row: Row) =>
  row.balance !== null ? roughly(amount(row.balance, row.unit), !!row.balance_estimated) : "";
