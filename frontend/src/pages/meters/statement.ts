/** The statement of a period, and closing it. */

import { mdiLockOutline } from "@mdi/js";
import { html, nothing } from "lit";
import { amount, byName, day, localDay, money, roughly } from "../../base/format";
import { Live } from "../../base/live";
import { backTo, param, setParams } from "../../base/router";
import { session } from "../../base/session";
import { t } from "../../base/text";
import { element, View } from "../../base/view";
import { attempt, showDialog } from "../../parts/dialog";
import { choiceFilter, pageParam, setPage, textFilter } from "../../parts/filters";
import { table } from "../../parts/table";
import { button, facts, heading, loaded, notice, paged } from "../../parts/widgets";
import { formatButtons, type SheetLinks } from "../import";
import { areasOf, type Figures, type MeterList, remarkChips, type Words } from "./model";

interface Row extends Figures {
  name: string;
  /** In a closed statement it is where the meter's last closed one has ended. */
  start: string;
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
    const close = button(t("statement.close"), () => this.close(statement), {
      icon: mdiLockOutline,
    });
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
        ${totals(statement.totals, statement)}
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

  /** The question has the sums that will be kept, as those on the page may be others. */
  private close(shown: Statement): Promise<void> {
    const [title, asked] = [t("statement.ask_close"), { ...this.asked, close: true }];
    return attempt(title, async () => {
      const kept = await session.read<Statement>("meters/statement", { ...asked, dry_run: true });
      const [start = ""] = kept.meters.map(firstDay).toSorted();
      const span = { start: day(start), end: day(period().end), count: kept.meters.length };
      const differs = JSON.stringify(kept.totals) !== JSON.stringify(shown.totals);
      await showDialog({
        title,
        body: () => html`<p>${t("statement.close_text", span)}</p>
          ${totals(kept.totals, shown)}
          ${differs ? notice(t("statement.close_differs"), "warning") : nothing}`,
        action: t("statement.close"),
        isDanger: true,
        submit: async () => {
          await session.change("meters/statement", asked);
          setParams({ closed: "1" });
        },
      });
    });
  }
}

function totals(sums: Statement["totals"], { kinds }: Words) {
  const figures = sums.map((total): [string, unknown] => [
    kinds[total.kind] ?? "",
    html`${use(total)}<small>${total.cost === null ? "" : cost(total)}</small>`,
  ]);
  return html`<div class="figures">${facts(figures)}</div>`;
}

function nameCell(row: Row) {
  const start = firstDay(row);
  const since = start !== period().start && t("statement.since", { start: day(start) });
  return html`${row.name}<small>${[row.account, since].filter(Boolean).join(" · ")}</small>`;
}

const firstDay = ({ start }: Row) => start.slice(0, 10);
const use = (row: Figures & { unit: string | null }) =>
  roughly(amount(row.use, row.unit), row.estimated);
const cost = (row: Figures) => roughly(money(row.cost), row.estimated);
const balance = (row: Row) =>
  row.balance !== null ? roughly(amount(row.balance, row.unit), !!row.balance_estimated) : "";
