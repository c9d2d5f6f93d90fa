/** Dialogs with a form, questions, and brief notices. */

import { html, nothing } from "lit";
import { state } from "lit/decorators.js";
import { Failure } from "../base/session";
import { t } from "../base/text";
import { element, View } from "../base/view";
import { Form, type Typed } from "./form";
import { button } from "./widgets";

export interface DialogSpec {
  title: string;
  body: (dialog: Dialog) => unknown;
  /** The label of the button that submits it. Without one, it can only be closed. */
  action?: string | (() => string);
  /** It takes something away, so Enter alone does not confirm it. */
  isDanger?: boolean;
  /** The dialog closes afterwards, unless this throws or returns `STAY`. */
  submit?: (typed: Typed) => Promise<unknown>;
  onInput?: () => void;
}

export const STAY = Symbol("stay");
export const GLANCE_MS = 800;
const NOTICE_MS = 6000;

@element("fieldlink-dialog")
export class Dialog extends View {
  spec!: DialogSpec;
  onClose!: (isDone: boolean) => void;
  readonly form = new Form(this);
  private isDone = false;
  /** The second half of a double click must not answer a question. */
  @state() private isFresh = true;

  close(isDone = false): void {
    this.isDone = isDone;
    this.querySelector("dialog")?.close();
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.form.isBusy = !!this.spec.isDanger;
  }

  protected override firstUpdated(): void {
    this.querySelector("dialog")?.showModal();
    setTimeout(() => {
      this.isFresh = false;
      if (this.spec.isDanger) this.form.release();
    }, GLANCE_MS / 2);
  }

  protected override render() {
    const { title, body, action, isDanger, onInput } = this.spec;
    const label = typeof action === "function" ? action() : action;
    const cancel = button(t(label ? "common.cancel" : "common.close"), () => this.close(), {
      kind: "quiet",
    });
    return html`<dialog aria-label=${title} @close=${this.closed}>
      <form
        novalidate
        class=${this.isFresh ? "fresh" : ""}
        @submit=${this.submit}
        @input=${() => {
          onInput?.();
          this.requestUpdate();
        }}
      >
        <h2>${title}</h2>
        ${body(this)} ${this.form.banner()}
        <div class="actions">
          ${cancel} ${label ? this.form.submitButton(label, isDanger ? "danger filled" : "primary") : nothing}
        </div>
      </form>
    </dialog>`;
  }

  private submit(event: SubmitEvent): void {
    void this.form.submit(event, async (typed) => {
      try {
        if ((await this.spec.submit?.(typed)) !== STAY) return this.close(true);
        // What it shows now has to be seen, and not confirmed by a key that bounced.
        this.requestUpdate();
        await this.updateComplete;
        this.querySelector("form")?.scrollIntoView({ block: "end" });
        await new Promise((seen) => setTimeout(seen, GLANCE_MS));
      } catch (error) {
        // It was closed while the work went on, and the error has nowhere to stand.
        if (!this.isConnected) notify(Failure.of(error).message);
        throw error;
      }
    });
  }

  private closed(): void {
    this.remove();
    // The button that opened it may be about to go, as its job is done.
    if (this.isDone) setTimeout(keepFocus, GLANCE_MS);
    this.onClose(this.isDone);
  }
}

/** Where dialogs and notices go. The panel sets it. */
export const stage: { root?: ParentNode } = {};
let noticeTimer: number | undefined;

/** Show a dialog. True if it was submitted, and its work was done. */
export function showDialog(spec: DialogSpec): Promise<boolean> {
  return new Promise((onClose) => {
    const dialog = Object.assign(document.createElement("fieldlink-dialog"), { spec, onClose });
    stage.root?.querySelector(".dialogs")?.append(dialog);
  });
}

/** Ask before something is taken away, and do it if the answer is yes. */
export function askFirst(
  title: string,
  text: string,
  action: string,
  submit?: () => Promise<unknown>,
): Promise<boolean> {
  return showDialog({ title, body: () => html`<p>${text}</p>`, action, submit, isDanger: true });
}

/** Have the keyboard go on from the page, if its element has gone. */
export function keepFocus(): void {
  if (document.activeElement === document.body) {
    stage.root?.querySelector("main")?.focus({ preventScroll: true });
  }
}

export function closeDialogs(): void {
  for (const dialog of stage.root?.querySelectorAll("dialog") ?? []) dialog.close();
}

export function notify(text: string): void {
  const toast = stage.root?.querySelector(".toast");
  toast?.replaceChildren(text);
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => toast?.replaceChildren(), NOTICE_MS);
}

/** Do what a button asks for. An error has no field, so it gets a dialog of its own. */
export async function attempt(title: string, work: () => Promise<unknown>): Promise<void> {
  try {
    await work();
  } catch (error) {
    await showDialog({ title, body: () => html`<p role="alert">${Failure.of(error).message}</p>` });
  }
}
