/** A table. On a phone, each of its rows becomes a card. */

import { mdiArrowDown, mdiArrowUp } from "@mdi/js";
import { html, nothing, type ReactiveControllerHost, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { repeat } from "lit/directives/repeat.js";
import { t } from "../base/text";
import { button, icon } from "./widgets";

export interface Column<T> {
  label: string;
  cell: (row: T) => unknown;
  /**
   * On a phone, only a plain cell and a "number" keep their label. "lead" heads the card,
   * "wide" and "actions" take a line each, and "bare" cells share one.
   */
  look?: "lead" | "number" | "wide" | "bare" | "actions" | "brief";
  /** Its name in a `Sorting`, if the table can be sorted by it. */
  sort?: string;
}

export interface Sorting {
  by: string;
  isFalling: boolean;
  onSort: (by: string) => void;
}

interface Table<T> {
  label: string;
  columns: (Column<T> | false)[];
  rows: T[];
  /** Keeps the focus in its row while others come and go. */
  key?: (row: T) => string | number;
  /** A heading goes before each run of rows that share this. */
  group?: (row: T) => string;
  sorting?: Sorting;
  ticks?: { selection: Selection; nameOf: (row: T) => string };
}

const NAMES_TOLD = 8;

/** The ids of the rows that are ticked, on whichever page. */
export class Selection {
  readonly ids = new Set<string>();
  /** Those of the rows that have been on the screen. */
  readonly names = new Map<string, string>();

  constructor(private readonly host: ReactiveControllerHost) {}

  set(ids: string[], isTicked: boolean): void {
    for (const id of ids) {
      if (isTicked) this.ids.add(id);
      else this.ids.delete(id);
    }
    this.host.requestUpdate();
  }

  /** Have these ticked, and no others. */
  replace(ids: string[]): void {
    this.ids.clear();
    this.set(ids, true);
  }

  /** Untick the rows that a filter has taken out of sight. */
  keepOnly(ids: string[]): void {
    const shown = new Set(this.ids.size ? ids : []);
    for (const id of this.ids) if (!shown.has(id)) this.ids.delete(id);
  }

  clear(): void {
    this.replace([]);
  }

  /** Some of the ticked rows by name, as others may be out of sight by now. */
  summary(): string {
    const named = [...this.ids].flatMap((id) => this.names.get(id) ?? []).slice(0, NAMES_TOLD);
    const count = this.ids.size - named.length;
    return [...named, ...(count ? [t("common.and_more", { count })] : [])].join(", ");
  }

  /** What can be done with the ticked rows. `total` rows fit the list's filters. */
  bar(total: number, tickAll: () => unknown, actions: unknown): unknown {
    if (!this.ids.size) return nothing;
    return html`<div class="selection" role="region" aria-label=${t("common.selection")}>
      <span class="strong" role="status">${t("common.selected", { count: this.ids.size })}</span>
      ${button(t("common.select_all", { count: total }), tickAll, { kind: "quiet" })}
      ${button(t("common.select_none"), () => this.clear(), { kind: "quiet" })}
      <div class="actions">${actions}</div>
    </div>`;
  }

  tick(ids: string[], label: string): TemplateResult {
    const count = ids.filter((id) => this.ids.has(id)).length;
    return html`<input
      type="checkbox"
      aria-label=${label}
      .checked=${live(count === ids.length)}
      .indeterminate=${live(count > 0 && count < ids.length)}
      @change=${() => this.set(ids, count < ids.length)}
    />`;
  }
}

export function table<T>(spec: Table<T>): TemplateResult {
  const { rows, group, sorting, ticks, key } = spec;
  const columns = spec.columns.filter((column) => column !== false);
  const idOf = (row: T) => String(key?.(row));
  for (const row of ticks ? rows : []) ticks?.selection.names.set(idOf(row), ticks.nameOf(row));
  const line = (row: T, place: number) => {
    const before = rows[place - 1];
    const title = group && (!before || group(before) !== group(row)) ? group(row) : "";
    const span = columns.length + (ticks ? 1 : 0);
    const name = ticks && t("common.select", { name: ticks.nameOf(row) });
    return html`
      ${title ? html`<tr class="group"><th colspan=${span} scope="colgroup">${title}</th></tr>` : nothing}
      <tr>
        ${name ? html`<td class="ticks">${ticks.selection.tick([idOf(row)], name)}</td>` : nothing}
        ${columns.map((column) => cell(column, row))}
      </tr>`;
  };
  const tickAll = ticks?.selection.tick(rows.map(idOf), t("common.select_page"));
  return html`<div class="table">
    <table aria-label=${spec.label} class=${ticks ? "with-ticks" : ""}>
      <thead>
        <tr>
          ${tickAll ? html`<th class="ticks">${tickAll}</th>` : nothing}
          ${columns.map((column) => header(column, sorting))}
        </tr>
      </thead>
      <tbody>${key ? repeat(rows, key, line) : rows.map(line)}</tbody>
    </table>
  </div>`;
}

function cell<T>({ label, look, cell: contentOf }: Column<T>, row: T): TemplateResult {
  const content = contentOf(row);
  const isBlank = !content || content === nothing || (Array.isArray(content) && !content.length);
  return html`<td class="${look ?? ""} ${isBlank ? "blank" : ""}" data-label=${label}>${content}</td>`;
}

function header<T>({ label, look, sort }: Column<T>, sorting?: Sorting): TemplateResult {
  if (!(sort && sorting)) {
    const text = look === "actions" ? html`<span class="unseen">${label}</span>` : label;
    return html`<th scope="col" class=${look ?? ""}>${text}</th>`;
  }
  const order = sorting.isFalling ? "descending" : "ascending";
  const isSorted = sorting.by === sort;
  return html`<th scope="col" class=${look ?? ""} aria-sort=${isSorted ? order : nothing}>
    <button type="button" @click=${() => sorting.onSort(sort)}>
      ${label}${isSorted ? icon(sorting.isFalling ? mdiArrowDown : mdiArrowUp) : nothing}
    </button>
  </th>`;
}
