/** Waits for a card to be shown to a reader. */

import { mdiContactlessPayment } from "@mdi/js";
import { html, nothing } from "lit";
import { property, state } from "lit/decorators.js";
import { session } from "../../base/session";
import { t } from "../../base/text";
import { element, View } from "../../base/view";
import type { Form } from "../../parts/form";
import { button, type Named, notice } from "../../parts/widgets";

export interface ShownCard {
  card: string;
  label?: string;
  reader?: string;
  former_holder?: string | null;
}

// A manager keeps using the reader that is nearest to their desk.
const LAST_READER = "fieldlink-reader";

@element("fieldlink-card-wait")
export class CardWait extends View {
  @property({ attribute: false }) readers: Named[] = [];
  /** For whom the card is enrolled: an id, or null for someone new. Unset, it is searched. */
  @property({ attribute: false }) person?: string | null;
  @property({ attribute: false }) onCard: (card: ShownCard) => void = () => {};
  @state() private stopWaiting?: () => void;
  @state() private outcome: unknown = nothing;
  private reader = localStorage.getItem(LAST_READER) ?? "";
  private stopListening?: () => void;

  override connectedCallback(): void {
    super.connectedCallback();
    this.stopListening = session.listen((happening) => {
      if (happening === "status" && this.stopWaiting) this.end(notice(t("common.stale")));
    });
    if (this.person === undefined) this.wait();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.stopListening?.();
    this.end();
  }

  protected override render() {
    if (!this.readers.length) return nothing;
    const readers = [{ id: "", name: t("cards.any_reader") }, ...this.readers];
    const where = html`<select aria-label=${t("cards.reader")} @change=${this.chooseReader}>
      ${readers.map(({ id, name }) => html`<option value=${id} ?selected=${id === this.reader}>${name}</option>`)}
    </select>`;
    const isWaiting = !!this.stopWaiting;
    const toggle = button(
      t(isWaiting ? "cards.stop_waiting" : "cards.show"),
      () => (isWaiting ? this.end() : this.wait()),
      { icon: mdiContactlessPayment },
    );
    const waiting = html`<p role="status">${t("cards.waiting")}</p><progress></progress>`;
    return html`<div class="inline">${toggle}${this.readers.length > 1 ? where : nothing}</div>
      ${isWaiting ? waiting : this.outcome}`;
  }

  private chooseReader({ target }: { target: HTMLSelectElement }): void {
    this.reader = target.value;
    localStorage.setItem(LAST_READER, this.reader);
    if (this.stopWaiting) this.wait();
  }

  private wait(): void {
    this.end(session.isLive ? nothing : notice(t("common.not_sent")));
    if (!session.isLive) return;
    const { person } = this;
    const reader = this.readers.find(({ id }) => id === this.reader)?.id ?? null;
    this.stopWaiting = session.subscribe<ShownCard>(
      person === undefined ? "people/shown_card" : "people/enrolled_card",
      { reader, person },
      (shown) => {
        this.end(described(shown));
        this.onCard(shown);
      },
      (failure) => this.end(notice(failure.message)),
    );
  }

  private end(outcome: unknown = nothing): void {
    this.stopWaiting?.();
    this.stopWaiting = undefined;
    this.outcome = outcome;
  }
}

function described({ card, label = card, reader = "", former_holder: name }: ShownCard) {
  const seen = t("cards.seen", { card: label, reader });
  return name
    ? notice(`${seen} ${t("cards.withdrawn_from", { name })}`, "warning")
    : notice(seen, "good");
}

/** The field `cards`, for one card that is typed or shown. */
export function cardField(
  form: Form,
  readers: Named[],
  person: string | null,
  field: { value?: string; required?: boolean },
) {
  function fill(this: HTMLElement, { card }: ShownCard): void {
    const input = this.closest("form")?.elements.namedItem("cards") as HTMLInputElement;
    input.value = card;
    input.focus();
    form.show(undefined);
  }
  return html`${form.input("cards", t("cards.number"), { ...field, hint: t("cards.number_hint") })}
    <fieldlink-card-wait .readers=${readers} .person=${person} .onCard=${fill}></fieldlink-card-wait>`;
}
