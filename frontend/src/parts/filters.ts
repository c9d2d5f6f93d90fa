/** A list's filters. Each is a parameter of the address, and so survives a reload. */

import { html, noChange, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { ref } from "lit/directives/ref.js";
import { param, setParams } from "../base/router";
import type { Failure } from "../base/session";
import { t } from "../base/text";
import type { Named } from "./widgets";

export interface Section {
  name: string;
  choices: Named[];
}

// Stands for a date that is half typed or impossible. The integration refuses it, so the
// figures of the date before it go away.
const UNREADABLE = "?";

function apply(name: string, value: string): void {
  // Another filter makes another list, which begins on its first page.
  setParams({ [name]: value, page: "" });
}

interface Look {
  type?: "search" | "date";
  hint?: string;
  /** What is shown while the address has nothing. */
  usual?: string;
  failure?: Failure;
}

export function textFilter(name: string, label: string, look: Look = {}): TemplateResult {
  const { type = "search", hint, usual = "", failure } = look;
  const isUnreadable = type === "date" && param(name) === UNREADABLE;
  const refused = failure?.fields.includes(name) ? failure.message : "";
  const error = isUnreadable ? t("common.bad_date") : refused;
  const onInput = ({ target }: { target: HTMLInputElement }) => {
    const value = target.validity.valid && (target.value || !usual) ? target.value : UNREADABLE;
    if (value !== (param(name) || usual)) apply(name, value);
  };
  // A half-typed date has no value, so setting an empty one would leave it standing.
  const dropHalfTyped = (input?: Element) => {
    if (input instanceof HTMLInputElement && !isUnreadable && !input.matches(":focus")) {
      if (input.validity.badInput) input.value = "";
    }
  };
  return html`<div class="field ${type}">
    <label for="filter-${name}">${label}</label>
    <input
      id="filter-${name}"
      type=${type}
      min=${type === "date" ? "2000-01-01" : nothing}
      max=${type === "date" ? "2099-12-31" : nothing}
      placeholder=${hint ?? nothing}
      autocomplete="off"
      aria-invalid=${error ? "true" : nothing}
      .value=${isUnreadable ? noChange : live(param(name) || usual)}
      ${ref(dropHalfTyped)}
      @input=${onInput}
      @keyup=${onInput}
    />
    ${error ? html`<span class="error" role="alert">${error}</span>` : nothing}
  </div>`;
}

/** `all` names the choice that filters nothing. */
export function choiceFilter(
  name: string,
  label: string,
  all: string,
  choices: (Named | Section)[],
): TemplateResult {
  const option = ({ id, name: text }: Named) =>
    html`<option value=${id} .selected=${live(id === param(name))}>${text}</option>`;
  const entry = (each: Named | Section) =>
    "id" in each
      ? option(each)
      : html`<optgroup label=${each.name}>${each.choices.map(option)}</optgroup>`;
  const known = choices.flatMap((each) => ("id" in each ? each : each.choices));
  const isGone = param(name) && known.every(({ id }) => id !== param(name));
  const gone = isGone ? [{ id: param(name), name: t("common.gone") }] : [];
  return html`<div class="field">
    <label for="filter-${name}">${label}</label>
    <select
      id="filter-${name}"
      @change=${({ target }: { target: HTMLSelectElement }) => apply(name, target.value)}
    >
      ${[{ id: "", name: all }, ...gone, ...choices].map(entry)}
    </select>
  </div>`;
}

export function tickFilter(name: string, label: string): TemplateResult {
  const onChange = ({ target }: { target: HTMLInputElement }) =>
    apply(name, target.checked ? "1" : "");
  return html`<label class="tick">
    <input type="checkbox" .checked=${!!param(name)} @change=${onChange} />${label}
  </label>`;
}

export const pageParam = (): number => Math.max(0, Number.parseInt(param("page"), 10) - 1 || 0);
export const setPage = (page: number): void => setParams({ page: page ? `${page + 1}` : "" });
