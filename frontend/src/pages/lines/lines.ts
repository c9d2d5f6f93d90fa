/** Each line, bus and listener, with the health of its devices. */

import { mdiLanConnect, mdiTextBoxSearchOutline } from "@mdi/js";
import { html, nothing } from "lit";
import { state } from "lit/decorators.js";
import { repeat } from "lit/directives/repeat.js";
import { ago, when } from "../../base/format";
import { devicePage, SETTINGS } from "../../base/hass";
import { Live } from "../../base/live";
import { link, params } from "../../base/router";
import { search, t } from "../../base/text";
import { element, View } from "../../base/view";
import { textFilter, tickFilter } from "../../parts/filters";
import { table } from "../../parts/table";
import { chip, empty, heading, linkButton, loaded, paged, type Tone } from "../../parts/widgets";

const CONDITIONS = {
  silent: "bad",
  poor: "warning",
  waiting: "plain",
  good: "good",
} satisfies Record<string, Tone>;
type Condition = keyof typeof CONDITIONS;

const REPLIES = ["good", "damaged", "late", "missing"] as const;
const DEVICES_IN_A_PAGE = 20;

interface Device {
  name: string;
  device_id: string | null;
  condition: Condition;
  cause: string | null;
  address: string;
  heard_at: number | null;
  replies: Record<(typeof REPLIES)[number], number> | null;
  is_battery_low: boolean;
}

export interface Line {
  name: string;
  kind: "line" | "bus" | "listener";
  devices: Device[];
}

const hasFault = (device: Device): boolean => device.condition !== "good" || device.is_battery_low;

@element("fieldlink-lines")
export class Lines extends View {
  @state() private pages = new Map<string, number>();
  private readonly lines = new Live<Line[]>(this, "lines/list", {
    topics: ["entries"],
    every: 2,
    rest: 1,
  });

  protected override render() {
    return html`${heading(t("pages.lines"))} ${loaded(this.lines, (lines) => this.all(lines))}`;
  }

  private all(lines: Line[]) {
    if (!lines.length) {
      const settings = linkButton(t("common.open_settings"), SETTINGS, { kind: "primary" });
      return empty(mdiLanConnect, t("lines.none"), t("lines.none_advice"), settings);
    }
    const { text, faults } = params("text", "faults");
    const all = lines.flatMap((line) => line.devices.map((device) => ({ line, device })));
    const found = search(all, text, ({ line, device }) => [device.name, device.address, line.name]);
    const fitting = new Set(found.map(({ device }) => device));
    const wanted = ({ devices }: Line) =>
      devices.filter((device) => fitting.has(device) && (!faults || hasFault(device)));
    const shown = lines.filter((line) => wanted(line).length);
    return html`<div class="filters">
        ${textFilter("text", t("common.search"), { hint: t("lines.search_hint") })}
        ${tickFilter("faults", t("lines.faults_only"))}
      </div>
      ${repeat(
        shown,
        ({ name }) => name,
        (line) => this.line(line, wanted(line)),
      )}
      ${shown.length ? nothing : empty(mdiLanConnect, t("common.nothing_found"))}`;
  }

  private line({ name, kind, devices: all }: Line, devices: Device[]) {
    const [rows, pager] = paged(devices, DEVICES_IN_A_PAGE, this.pages.get(name) ?? 0, (page) => {
      this.pages = new Map(this.pages).set(name, page);
    });
    const counts = (Object.keys(CONDITIONS) as Condition[]).map((condition) => {
      const count = all.filter((device) => device.condition === condition).length;
      return count ? chip(`${t(`lines.${condition}`)}: ${count}`, CONDITIONS[condition]) : nothing;
    });
    const look = { icon: mdiTextBoxSearchOutline, of: name };
    return html`<section class="card" aria-label=${name}>
      <div class="heading">
        <h2>${name}<small>${t(`lines.${kind}`)}</small></h2>
        <div class="actions">
          ${counts} ${linkButton(t("frames.watch"), link("lines/frames", { id: name }), look)}
        </div>
      </div>
      ${table({
        label: name,
        rows,
        key: (device) => device.device_id ?? device.name,
        columns: [
          { label: t("lines.device"), cell: nameCell, look: "lead" },
          { label: t("lines.condition"), cell: conditionCell, look: "wide" },
          { label: t("lines.address"), cell: ({ address }) => address },
          all.some(({ heard_at }) => heard_at) && {
            label: t("meters.last_contact"),
            cell: contact,
          },
          all.some(({ replies }) => replies) && { label: t("lines.replies"), cell: replies },
        ],
      })}
      ${pager}
    </section>`;
  }
}

function nameCell({ name, device_id: id }: Device) {
  return html`<a href=${id ? devicePage(id) : SETTINGS}>${name}</a>`;
}

function conditionCell({ condition, cause, is_battery_low }: Device) {
  return html`<span class="dot ${CONDITIONS[condition]}">${t(`lines.${condition}`)}</span>
    ${is_battery_low ? chip(t("lines.battery_low"), "warning") : nothing}<small>${cause ?? (condition === "waiting" ? t("lines.waiting_detail") : "")}</small>`;
}

function contact({ heard_at: at }: Device) {
  return at && html`<span title=${when(at)}>${ago(at)}</span>`;
}

function replies({ replies, condition }: Device) {
  // Those from before a device fell silent would pass for its present health.
  const counted = condition === "silent" ? [] : REPLIES.filter((name) => replies?.[name]);
  return counted
    .map((name) => t(`lines.replies_${name}`, { count: replies?.[name] ?? 0 }))
    .join(", ");
}
