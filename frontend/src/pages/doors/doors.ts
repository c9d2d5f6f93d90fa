/** Each door as it stands, its commands, and the log. */

import {
  mdiDoor,
  mdiDoorOpen,
  mdiHelpCircleOutline,
  mdiLockOpenVariantOutline,
  mdiLockOutline,
  mdiShieldLockOutline,
} from "@mdi/js";
import { html, nothing } from "lit";
import { state } from "lit/decorators.js";
import { repeat } from "lit/directives/repeat.js";
import { soon } from "../../base/format";
import { devicePage, SETTINGS } from "../../base/hass";
import { Live } from "../../base/live";
import { Failure, session } from "../../base/session";
import { t } from "../../base/text";
import { element, View } from "../../base/view";
import { askFirst, showDialog } from "../../parts/dialog";
import {
  button,
  chip,
  empty,
  heading,
  icon,
  linkButton,
  loaded,
  notice,
  type Tone,
} from "../../parts/widgets";
import "./log";

interface Door {
  id: string;
  device_id: string;
  name: string;
  mode: "normal" | "kept_unlocked" | "locked_down";
  is_locked: boolean | null;
  is_open: boolean | null;
  unlocked_until: number | null;
  is_scheduled: boolean;
  is_disabled: boolean;
  alarms: ("door_forced" | "door_held_open")[];
}

type Command = "open" | "lock" | "keep_unlocked" | "lock_down" | "end_lockdown";

const UNLOCK_MINUTES = [5, 15, 30, 60, 120, 240, 480, 720, 1440];
const SHOWN_AT_FIRST = 12;

@element("fieldlink-doors")
export class Doors extends View {
  /** Each stays until its door is locked, unlocked, lost or found. */
  @state() private errors: Record<string, { message: string; isLocked: boolean | null }> = {};
  @state() private isUnfolded = false;
  /** A tile keeps its place, so that none slides under a click that is meant for another. */
  private readonly placed = new Set<string>();
  private readonly doors = new Live<Door[]>(this, "doors/list", { topics: ["doors", "entries"] });

  protected override render() {
    const doors = this.doors.value ?? [];
    return html`${heading(t("pages.doors"), doors.length > 1 ? allDoorActions(doors) : nothing)}
      ${loaded(this.doors, () => (doors.length ? this.grid(doors) : noDoors()))}
      ${this.doors.failure ? nothing : html`<fieldlink-log .doors=${doors}></fieldlink-log>`}`;
  }

  private grid(doors: Door[]) {
    const shown = this.isUnfolded ? doors : this.firstAndUnusual(doors);
    const unfold = () => {
      this.isUnfolded = true;
    };
    const more = button(t("common.show_all", { count: doors.length }), unfold, { kind: "quiet" });
    return html`<div class="tiles">
        ${repeat(
          shown,
          ({ id }) => id,
          (door) => this.tile(door),
        )}
      </div>
      ${shown.length < doors.length ? html`<div class="pager">${more}</div>` : nothing}`;
  }

  /** In a large building the log stays within reach, and no door with trouble is hidden. */
  private firstAndUnusual(doors: Door[]): Door[] {
    const isOpening = !this.placed.size;
    for (const [place, door] of doors.entries()) {
      // Later on, a door that is open is most often just being passed.
      if (place < SHOWN_AT_FIRST || isUnusual(door) || (isOpening && door.is_open)) {
        this.placed.add(door.id);
      }
    }
    return [...this.placed].flatMap((id) => doors.filter((door) => door.id === id));
  }

  private tile(door: Door) {
    const [shape, tone, text] = lockState(door);
    if (this.errors[door.id]?.isLocked !== door.is_locked) delete this.errors[door.id];
    const error = this.errors[door.id]?.message;
    return html`<section class="card door ${tone}" aria-label=${door.name}>
      <div class="summary">
        <span class="badge">${icon(shape)}</span>
        <div class="text">
          <h2><a href=${devicePage(door.device_id)}>${door.name}</a></h2>
          <div class="chips"><span role="status">${text}</span>${chips(door)}</div>
        </div>
        ${isHeld(door) ? button(t("doors.lock"), () => this.run(door, "lock"), { of: door.name }) : nothing}
      </div>
      <div class="actions">${door.is_disabled ? nothing : this.actions(door)}</div>
      ${error ? notice(error) : nothing}
    </section>`;
  }

  private actions(door: Door) {
    const of = door.name;
    const isDown = door.mode === "locked_down";
    // Each button keeps its place, so that a second click cannot land on another command.
    return html`
      ${button(t("doors.unlock"), () => this.run(door, "open"), { of, kind: "primary", disabled: isDown })}
      ${button(t("doors.unlock_for"), () => unlockFor(door), { of, disabled: isDown })}
      ${
        isDown
          ? button(t("doors.end_lockdown"), () => endLockdown([door]), { of })
          : button(t("doors.lock_down"), () => lockDown(door), { of, kind: "danger" })
      }`;
  }

  private async run(door: Door, command: Command): Promise<void> {
    const show = (message: string) => {
      const { is_locked: isLocked } = this.doors.value?.find(({ id }) => id === door.id) ?? door;
      this.errors = { ...this.errors, [door.id]: { message, isLocked } };
    };
    show("");
    await send(command, [door]).catch((error) => show(Failure.of(error).message));
  }
}

const isHeld = ({ mode, unlocked_until, is_scheduled }: Door): boolean =>
  mode === "kept_unlocked" || !!unlocked_until || (is_scheduled && mode === "normal");

const isUnusual = (door: Door): boolean =>
  door.mode !== "normal" || isHeld(door) || door.is_locked === null || !!door.alarms.length;

function lockState(door: Door): [string, Tone, string] {
  if (door.is_disabled) return [mdiDoor, "plain", t("doors.disabled")];
  const [alarm] = door.alarms;
  if (alarm) return [mdiDoorOpen, "bad", t(`doors.${alarm}`)];
  if (door.is_locked === null) return [mdiHelpCircleOutline, "bad", t("doors.unreachable")];
  if (!door.is_locked) return [mdiLockOpenVariantOutline, "warning", t("doors.unlocked")];
  if (door.is_open) return [mdiDoorOpen, "warning", t("doors.locked")];
  if (door.mode === "locked_down") return [mdiShieldLockOutline, "bad", t("doors.locked")];
  return [mdiLockOutline, "good", t("doors.locked")];
}

function chips(door: Door) {
  const time = soon(door.unlocked_until ?? 0);
  return [
    door.alarms.slice(1).map((alarm) => chip(t(`doors.${alarm}`), "bad")),
    door.mode === "locked_down" && chip(t("doors.locked_down"), "bad"),
    door.mode === "kept_unlocked" && chip(t("doors.kept_unlocked"), "warning"),
    door.unlocked_until && chip(t("doors.unlocked_until", { time }), "warning"),
    door.is_scheduled && door.mode === "normal" && chip(t("doors.scheduled")),
    door.is_open === true && chip(t("doors.open"), "warning"),
    door.is_open === false && chip(t("doors.shut")),
  ].filter(Boolean);
}

/** With no doors named, it is for all, also those that the page has yet to hear of. */
function send(command: Command, doors?: Door[]): Promise<unknown> {
  return session.change("doors/command", { command, doors: doors?.map(({ id }) => id) });
}

function allDoorActions(doors: Door[]) {
  const down = doors.filter((door) => door.mode === "locked_down");
  const look = { kind: "danger", icon: mdiShieldLockOutline } as const;
  return html`
    ${down.length > 1 ? button(t("doors.end_all"), () => endLockdown(down)) : nothing}
    ${down.length < doors.length ? button(t("doors.lock_down_all"), () => lockDown(), look) : nothing}`;
}

function lockDown(door?: Door): Promise<boolean> {
  const title = door ? t("doors.ask_lock_down", { name: door.name }) : t("doors.ask_lock_down_all");
  return askFirst(title, t("doors.lock_down_text"), t("doors.lock_down"), () =>
    send("lock_down", door && [door]),
  );
}

function endLockdown(doors: Door[]): Promise<boolean> {
  const names = (some: Door[]) => some.map(({ name }) => name).join(", ");
  const scheduled = doors.filter((door) => door.is_scheduled);
  return showDialog({
    title: t("doors.ask_end_lockdown"),
    body: () => html`<p>${t("doors.end_lockdown_text", { names: names(doors) })}</p>
      ${scheduled.length ? notice(t("doors.end_unlocks", { names: names(scheduled) }), "warning") : nothing}`,
    action: t("doors.end_lockdown"),
    submit: () => send("end_lockdown", doors),
  });
}

function unlockFor(door: Door): Promise<boolean> {
  const times = UNLOCK_MINUTES.map((minutes) => ({
    id: `${minutes}`,
    name:
      minutes < 60
        ? t("doors.minutes", { count: minutes })
        : t("doors.hours", { count: minutes / 60 }),
  }));
  const choices = [...times, { id: "", name: t("doors.until_locked") }];
  const hint = door.is_scheduled ? t("doors.schedule_holds") : "";
  return showDialog({
    title: t("doors.ask_unlock", { name: door.name }),
    body: ({ form }) => form.select("minutes", t("doors.how_long"), choices, { value: "15", hint }),
    action: t("doors.unlock"),
    submit: (typed) => {
      const seconds = 60 * Number(typed.text("minutes"));
      return seconds
        ? session.change("doors/unlock_for", { door: door.id, seconds })
        : send("keep_unlocked", [door]);
    },
  });
}

function noDoors() {
  const settings = linkButton(t("common.open_settings"), SETTINGS, { kind: "primary" });
  return html`<div class="card">
    ${empty(mdiDoor, t("doors.none"), t("doors.none_advice"), settings)}
  </div>`;
}
