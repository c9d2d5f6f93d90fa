/** Gives a card from the log to a person. */

import { mdiAccountPlusOutline } from "@mdi/js";
import { html, nothing } from "lit";
import { state } from "lit/decorators.js";
import { repeat } from "lit/directives/repeat.js";
import { Live } from "../../base/live";
import { link } from "../../base/router";
import { Failure, session } from "../../base/session";
import { t } from "../../base/text";
import { element, View } from "../../base/view";
import { notify, showDialog } from "../../parts/dialog";
import { linkButton, loaded } from "../../parts/widgets";
import { type Found, type Person, personEditor } from "./model";

const PEOPLE_OFFERED = 6;

/** A search, whose results are the choices of the field `person`. */
@element("fieldlink-person-picker")
export class PersonPicker extends View {
  @state() private text = "";
  private readonly found = new Live<Found>(this, "people/search", {
    fields: () => ({ text: this.text }),
  });

  protected override firstUpdated(): void {
    this.querySelector("input")?.focus();
  }

  protected override render() {
    const onInput = ({ target }: { target: HTMLInputElement }) => {
      this.text = target.value;
    };
    return html`<div class="field">
        <label for="person-search">${t("cards.find_person")}</label>
        <input id="person-search" type="search" autocomplete="off" @input=${onInput} />
      </div>
      <div class="choices" role="radiogroup" aria-label=${t("log.person")}>
        ${loaded(this.found, choices)}
      </div>`;
  }
}

function choices({ people, total }: Found) {
  const choice = ({ id, name, note }: Person) => html`<label class="tick">
    <input type="radio" name="person" value=${id} /><span>${name}<small>${note}</small></span>
  </label>`;
  const more = total - PEOPLE_OFFERED;
  return html`${repeat(people.slice(0, PEOPLE_OFFERED), ({ id }) => id, choice)}
    ${total ? nothing : html`<p class="muted">${t("common.nothing_found")}</p>`}
    ${more > 0 ? html`<p class="muted">${t("cards.more_people", { count: more })}</p>` : nothing}`;
}

export function giveCard(card: string, label: string): Promise<boolean> {
  const edit = personEditor();
  const someoneNew = linkButton(t("cards.give_to_new"), link("people/person", { card }), {
    icon: mdiAccountPlusOutline,
  });
  return showDialog({
    title: t("cards.give_title"),
    body: () => html`<p class="code">${label}</p>
      <fieldlink-person-picker></fieldlink-person-picker>
      <div class="inline">${someoneNew}</div>`,
    action: t("cards.give"),
    submit: async (typed) => {
      const person = typed.text("person");
      if (!person) throw new Failure(t("cards.choose_person"));
      await edit({ person, cards: { added: [card] } });
      const { name } = await session.read<Person>("people/get", { person });
      notify(t("cards.given", { name }));
    },
  });
}
