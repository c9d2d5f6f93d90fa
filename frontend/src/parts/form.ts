/** A form's fields and its error. The browser keeps what was typed, whatever is redrawn. */

import { html, nothing, type ReactiveControllerHost, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { Failure } from "../base/session";
import { t } from "../base/text";
import { type Named, notice } from "./widgets";

interface Field {
  /** What it opens with. */
  value?: string;
  hint?: string;
  type?: "text" | "date" | "datetime-local" | "decimal" | "lines";
  required?: boolean;
}

/** What a form holds as it is submitted. */
export class Typed {
  private readonly data: FormData;

  constructor(form: HTMLFormElement) {
    this.data = new FormData(form);
  }

  text(name: string): string {
    return String(this.data.get(name) ?? "");
  }

  list(name: string): string[] {
    return this.data.getAll(name).map(String);
  }

  /** Every field, for a form that has no lists. */
  all(): Record<string, string> {
    return Object.fromEntries([...this.data.keys()].map((name) => [name, this.text(name)]));
  }
}

let forms = 0;

export class Form {
  isBusy = false;
  private failure?: Failure;
  /** The field that the failure stands beside. Without one, it is the whole form's. */
  private atFault?: string;
  private readonly id = `form${++forms}`;

  constructor(private readonly host: ReactiveControllerHost) {}

  /** Run the work of a submit event, and show where it fails. True if it has not. */
  async submit(event: SubmitEvent, work: (typed: Typed) => Promise<unknown>): Promise<boolean> {
    event.preventDefault();
    if (this.isBusy) return false;
    const form = event.target as HTMLFormElement;
    this.show(undefined);
    this.isBusy = true;
    try {
      requireReadable(form);
      await work(new Typed(form));
      return true;
    } catch (error) {
      const failure = Failure.of(error);
      const field = failure.fields.find((name) => form.elements.namedItem(name));
      this.show(failure, field);
      const control = form.querySelector<HTMLElement>(`[name="${field}"]`);
      control?.closest("details")?.setAttribute("open", "");
      control?.focus();
      await this.host.updateComplete;
      form.querySelector("[role=alert]")?.scrollIntoView({ block: "nearest" });
      return false;
    } finally {
      this.release();
    }
  }

  /** Let it be submitted. */
  release(): void {
    this.isBusy = false;
    this.host.requestUpdate();
  }

  show(failure: Failure | undefined, field?: string): void {
    this.failure = failure;
    this.atFault = field;
    this.host.requestUpdate();
  }

  /** The error that no single field is to blame for. */
  banner(): unknown {
    return this.failure && !this.atFault ? notice(this.failure.message) : nothing;
  }

  submitButton(label: string, kind = "primary"): TemplateResult {
    return html`<button class="button ${kind}" aria-disabled=${this.isBusy ? "true" : nothing}>
      ${label}
    </button>`;
  }

  input(name: string, label: string, field: Field = {}): TemplateResult {
    const { type = "text", value = "", required = false } = field;
    const id = `${this.id}-${name}`;
    const isInvalid = this.atFault === name ? "true" : nothing;
    // A browser's number box drops a decimal comma in some languages, so this is text.
    const control =
      type === "lines"
        ? html`<textarea id=${id} name=${name} rows="2" .defaultValue=${value}
            aria-invalid=${isInvalid} aria-describedby="${id}-notes"></textarea>`
        : html`<input id=${id} name=${name} value=${value} ?required=${required} autocomplete="off"
            type=${type === "decimal" ? "text" : type}
            inputmode=${type === "decimal" ? "decimal" : nothing}
            aria-invalid=${isInvalid} aria-describedby="${id}-notes" />`;
    return this.labelled(name, label, control, field.hint);
  }

  select(name: string, label: string, choices: Named[], field: Field = {}): TemplateResult {
    const id = `${this.id}-${name}`;
    const option = ({ id, name }: Named) =>
      html`<option value=${id} ?selected=${id === field.value}>${name}</option>`;
    const control = html`<select id=${id} name=${name} aria-describedby="${id}-notes"
      aria-invalid=${this.atFault === name ? "true" : nothing}>
      ${repeat(choices, ({ id }) => id, option)}
    </select>`;
    return this.labelled(name, label, control, field.hint);
  }

  ticks(name: string, label: string, choices: Named[], ticked: string[], hint = ""): unknown {
    const tick = ({ id, name: text }: Named) => html`<label class="tick">
      <input type="checkbox" name=${name} value=${id} ?checked=${ticked.includes(id)} />${text}
    </label>`;
    return html`<fieldset class="field" aria-describedby="${this.id}-${name}-notes">
      <legend>${label}</legend>
      <div class="tick-list">${repeat(choices, ({ id }) => id, tick)}</div>
      ${this.notes(name, hint)}
    </fieldset>`;
  }

  private labelled(name: string, label: string, control: unknown, hint = ""): TemplateResult {
    return html`<div class="field">
      <label for="${this.id}-${name}">${label}</label>${control}${this.notes(name, hint)}
    </div>`;
  }

  private notes(name: string, hint: string): TemplateResult {
    const error = this.atFault === name ? this.failure?.message : "";
    return html`<div id="${this.id}-${name}-notes" class="notes">
      ${error ? html`<span class="error" role="alert">${error}</span>` : nothing}
      ${hint ? html`<span class="muted">${hint}</span>` : nothing}
    </div>`;
  }
}

/** A browser sends an impossible date as an empty one, which would take a limit away. */
function requireReadable(form: HTMLFormElement): void {
  for (const { validity, name, required, value } of form.querySelectorAll("input")) {
    if (validity.badInput) throw new Failure(t("common.bad_date"), "", [name]);
    if (required && !value.trim()) throw new Failure(t("common.required"), "", [name]);
  }
}
