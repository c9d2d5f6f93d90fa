/** Exchanges a meter, after a preview of what that books. */

import { html, nothing } from "lit";
import { amount, localTime, unitName, when } from "../../base/format";
import { session } from "../../base/session";
import { t } from "../../base/text";
import { notify, STAY, showDialog } from "../../parts/dialog";
import type { Form } from "../../parts/form";
import { facts, notice } from "../../parts/widgets";
import { aimedAt, seenMeter } from "./edits";
import type { FittedMeter, MeterDetails } from "./model";

interface Preview {
  old: FittedMeter;
  new: FittedMeter;
  counted_reading: number | null;
  added_use: number;
  is_unusual: boolean;
  is_retold: boolean;
}

export function exchange(opened: MeterDetails): Promise<boolean> {
  const seen = seenMeter(opened);
  const now = localTime();
  /** The preview, and the very fields that it is of. */
  let checked: { preview: Preview; told: object } | undefined;
  let edits = 0;
  return showDialog({
    title: t("exchange.title"),
    body: ({ form }) => html`${fields(form, opened, now)}
    ${checked ? previewOf(checked.preview, opened) : nothing}`,
    action: () =>
      t(
        !checked
          ? "exchange.preview"
          : checked.preview.is_unusual
            ? "exchange.book_anyway"
            : "exchange.book",
      ),
    onInput: () => {
      checked = undefined;
      edits += 1;
    },
    submit: (typed) =>
      seen.send(async (present) => {
        const booked = checked;
        checked = undefined;
        if (booked) {
          await session.change("meters/exchange", {
            ...booked.told,
            confirm: booked.preview.is_unusual,
          });
          return notify(t("exchange.done"));
        }
        const [told, before] = [{ ...typed.all(), ...aimedAt(present) }, edits];
        const preview = await session.change<Preview>("meters/preview_exchange", told);
        if (before === edits) checked = { preview, told };
        return STAY;
      }),
  });
}

function fields(form: Form, meter: MeterDetails, now: string) {
  const unit = unitName(meter.unit);
  const weight = meter.weight_field;
  const same = t("exchange.same_hint");
  return html`
    ${form.input("at", t("exchange.at"), { type: "datetime-local", required: true, value: now })}
    <div class="pair">
      ${form.input("final_reading", t("exchange.final_reading", { unit }), { type: "decimal" })}
      ${form.input("first_reading", t("exchange.first_reading", { unit }), { type: "decimal", required: true })}
    </div>
    ${form.input("serial", t("exchange.serial"))}
    ${weight ? form.input("weight", t(`exchange.${weight}`), { type: "decimal", hint: same }) : nothing}
    ${meter.has_transmitter ? form.input("transmitter", t("exchange.transmitter"), { hint: same }) : nothing}`;
}

function previewOf(preview: Preview, { unit, weight_field: countsPulses }: MeterDetails) {
  const { counted_reading: counted } = preview;
  const isLeftOut =
    countsPulses && !preview.added_use && counted !== null && counted !== preview.old.final_reading;
  return html`<section class="preview" role="status" aria-label=${t("exchange.will_be_booked")}>
    <h3>${t("exchange.will_be_booked")}</h3>
    ${facts([
      [t("exchange.at"), when(preview.new.since)],
      [t("exchange.counted"), counted !== null && amount(counted, unit)],
      [t("exchange.old_ends"), amount(preview.old.final_reading, unit)],
      [t("exchange.new_begins"), amount(preview.new.first_reading, unit)],
      [t("exchange.added_use"), amount(preview.added_use, unit)],
    ])}
    ${isLeftOut ? html`<p class="muted">${t("exchange.left_out")}</p>` : nothing}
    ${preview.is_retold ? notice(t("exchange.retold"), "warning") : nothing}
    ${preview.is_unusual ? notice(t("exchange.unusual"), "warning") : nothing}
  </section>`;
}
