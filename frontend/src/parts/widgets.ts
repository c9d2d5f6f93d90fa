/** Small pieces that all pages use. */

import {
  mdiAlertCircleOutline,
  mdiArrowLeft,
  mdiCheckCircleOutline,
  mdiChevronLeft,
  mdiChevronRight,
  mdiInformationOutline,
} from "@mdi/js";
import { html, nothing, type TemplateResult } from "lit";
import type { Live } from "../base/live";
import { t } from "../base/text";

export type Tone = "good" | "warning" | "bad" | "plain";

const NOTICES = {
  good: mdiCheckCircleOutline,
  warning: mdiAlertCircleOutline,
  bad: mdiAlertCircleOutline,
  plain: mdiInformationOutline,
};

export interface Named {
  id: string;
  name: string;
}

export function icon(shape: string): TemplateResult {
  return html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${shape} /></svg>`;
}

interface Look {
  icon?: string;
  kind?: "primary" | "danger" | "quiet";
  /** What a screen reader adds, where many buttons have one label. */
  of?: string;
  disabled?: boolean;
}

export function button(label: string, onClick: () => unknown, look: Look = {}): TemplateResult {
  // Unlike `disabled`, this keeps the keyboard's focus on the button.
  return html`<button
    type="button"
    class="button ${look.kind ?? ""}"
    aria-label=${look.of ? `${label}: ${look.of}` : nothing}
    aria-disabled=${look.disabled ? "true" : nothing}
    @click=${() => look.disabled || onClick()}
  >${look.icon ? icon(look.icon) : nothing}${label}</button>`;
}

export function linkButton(label: string, href: string, look: Look = {}): TemplateResult {
  return html`<a
    class="button ${look.kind ?? ""}"
    href=${href}
    aria-label=${look.of ? `${label}: ${look.of}` : nothing}
  >${look.icon ? icon(look.icon) : nothing}${label}</a>`;
}

export function iconButton(
  label: string,
  shape: string,
  onClick: (() => unknown) | undefined,
): TemplateResult {
  return html`<button
    type="button"
    class="button quiet round"
    aria-label=${label}
    title=${label}
    aria-disabled=${onClick ? nothing : "true"}
    @click=${onClick}
  >${icon(shape)}</button>`;
}

export function chip(text: string, tone: Tone = "plain"): TemplateResult {
  return html`<span class="chip ${tone}">${text}</span>`;
}

export function notice(text: unknown, tone: Tone = "bad"): TemplateResult {
  return html`<p class="notice ${tone}" role=${tone === "bad" ? "alert" : "status"}>
    ${icon(NOTICES[tone])}<span>${text}</span>
  </p>`;
}

/** A page's title and actions. `back` is the page above it. */
export function heading(title: string, actions: unknown = nothing, back?: string): TemplateResult {
  const up = html`<a class="button quiet round" href=${back ?? ""} aria-label=${t("common.back")}>
    ${icon(mdiArrowLeft)}
  </a>`;
  return html`<div class="heading">
    <div class="title">${back ? up : nothing}<h1>${title}</h1></div>
    <div class="actions">${actions}</div>
  </div>`;
}

export function card(title: string, content: unknown, actions: unknown = nothing): TemplateResult {
  return html`<section class="card" aria-label=${title}>
    <div class="heading"><h2>${title}</h2><div class="actions">${actions}</div></div>
    ${content}
  </section>`;
}

/** What a page with nothing to show says, and what to do first. */
export function empty(
  shape: string,
  title: string,
  advice = "",
  actions: unknown = nothing,
): TemplateResult {
  return html`<div class="empty">
    ${icon(shape)}
    <p class="strong">${title}</p>
    ${advice ? html`<p class="muted">${advice}</p>` : nothing}
    <div class="actions">${actions}</div>
  </div>`;
}

/** The content for a value, or else its error, or that it is on its way. */
export function loaded<T>(
  live: Pick<Live<T>, "value" | "failure">,
  content: (value: T) => unknown,
): unknown {
  if (live.failure) return notice(live.failure.message);
  if (live.value !== undefined) return content(live.value);
  return html`<p class="loading" role="status">${t("common.loading")}</p>`;
}

/** Pages count from 0. */
export function pager(page: number, pages: number, onPage: (page: number) => void): unknown {
  if (pages < 2) return nothing;
  const to = (other: number) => (other >= 0 && other < pages ? () => onPage(other) : undefined);
  return html`<div class="pager">
    ${iconButton(t("common.previous_page"), mdiChevronLeft, to(page - 1))}
    <span>${t("common.page", { page: page + 1, pages })}</span>
    ${iconButton(t("common.next_page"), mdiChevronRight, to(page + 1))}
  </div>`;
}

/** One page of a list that the browser has whole, and its pager. */
export function paged<T>(
  rows: T[],
  size: number,
  wanted: number,
  onPage: (page: number) => void,
): [T[], unknown] {
  const pages = Math.ceil(rows.length / size);
  const page = Math.max(0, Math.min(wanted || 0, pages - 1));
  return [rows.slice(page * size, (page + 1) * size), pager(page, pages, onPage)];
}

/** Labels with their values. One with no value is left out. */
export function facts(pairs: [string, unknown][]): TemplateResult {
  return html`<dl class="facts">
    ${pairs.map(([label, value]) => (value ? html`<div><dt>${label}</dt><dd>${value}</dd></div>` : nothing))}
  </dl>`;
}

export function namesOf(ids: string[], known: Named[] | undefined): string[] {
  return (known ?? []).filter(({ id }) => ids.includes(id)).map(({ name }) => name);
}
