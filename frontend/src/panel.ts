/** The panel's frame: its header and tabs, and the page that the address names. */

import {
  mdiAccountMultipleOutline,
  mdiCounter,
  mdiDoor,
  mdiLanConnect,
  mdiMenu,
  mdiViewDashboardOutline,
} from "@mdi/js";
import { html, LitElement, nothing, unsafeCSS } from "lit";
import { property } from "lit/decorators.js";
import { keyed } from "lit/directives/keyed.js";
import chartStyle from "uplot/dist/uPlot.min.css";
import type { Hass } from "./base/hass";
import { Live } from "./base/live";
import { isOnPanel, link, navigate, onNavigation, param, path, rememberPage } from "./base/router";
import { session } from "./base/session";
import { language, setLanguage, t } from "./base/text";
import { element } from "./base/view";
import "./pages/doors/doors";
import "./pages/import";
import "./pages/lines/frames";
import "./pages/lines/lines";
import "./pages/meters/meter";
import "./pages/meters/meters";
import "./pages/meters/statement";
import "./pages/overview";
import "./pages/people/groups";
import "./pages/people/people";
import "./pages/people/person";
import { closeDialogs, keepFocus, stage } from "./parts/dialog";
import { icon, iconButton, notice } from "./parts/widgets";
import controlStyle from "./styles/controls.css";
import layoutStyle from "./styles/layout.css";
import pageStyle from "./styles/pages.css";
import tableStyle from "./styles/table.css";

const TABS = {
  overview: mdiViewDashboardOutline,
  doors: mdiDoor,
  people: mdiAccountMultipleOutline,
  meters: mdiCounter,
  lines: mdiLanConnect,
};
type Tab = keyof typeof TABS;

const OVERVIEW = html`<fieldlink-overview></fieldlink-overview>`;
const PAGES = new Map([
  ["doors", html`<fieldlink-doors></fieldlink-doors>`],
  ["people", html`<fieldlink-people></fieldlink-people>`],
  ["people/person", html`<fieldlink-person></fieldlink-person>`],
  ["people/groups", html`<fieldlink-groups></fieldlink-groups>`],
  ["people/import", html`<fieldlink-import kind="people"></fieldlink-import>`],
  ["meters", html`<fieldlink-meters></fieldlink-meters>`],
  ["meters/meter", html`<fieldlink-meter></fieldlink-meter>`],
  ["meters/statement", html`<fieldlink-statement></fieldlink-statement>`],
  ["meters/import", html`<fieldlink-import kind="meters"></fieldlink-import>`],
  ["lines", html`<fieldlink-lines></fieldlink-lines>`],
  ["lines/frames", html`<fieldlink-frames></fieldlink-frames>`],
]);

/** What makes a page another page, and not the same with other filters. */
const place = (): string => `${path()} ${param("id")}`;

/** A key that is held would answer one question after another. */
function ignoreHeldEnter(event: KeyboardEvent): void {
  if (event.repeat && event.key === "Enter") event.preventDefault();
}

@element("fieldlink-panel")
export class Panel extends LitElement {
  static override styles = [chartStyle, layoutStyle, controlStyle, tableStyle, pageStyle].map(
    unsafeCSS,
  );

  @property({ type: Boolean }) narrow = false;
  private readonly tabs = new Live<Tab[]>(this, "overview/pages", { topics: ["entries"], rest: 1 });
  private look = "";
  private shown = place();
  private stops: (() => void)[] = [];

  /** It is set anew for every state in the house, and few of those change the look. */
  set hass(hass: Hass) {
    const before: Hass | undefined = session.hass;
    session.hass = hass;
    setLanguage(hass.language);
    const { config, locale } = hass;
    const look = [hass.language, locale.time_format, config.time_zone, config.currency].join();
    if (look !== this.look || hass.dockedSidebar !== before?.dockedSidebar) this.requestUpdate();
    if (hass.themes !== before?.themes) session.tell("theme");
    this.look = look;
    this.start();
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.start();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    closeDialogs();
    for (const stop of this.stops.splice(0)) stop();
  }

  protected override shouldUpdate(): boolean {
    return !!this.look && isOnPanel();
  }

  protected override render() {
    const page = PAGES.get(path());
    const present = page ? path().split("/")[0] : "overview";
    const hasMenu = this.narrow || session.hass.dockedSidebar === "always_hidden";
    const tab = (name: Tab) => html`<a
      href=${link(name === "overview" ? "" : name)}
      aria-current=${name === present ? "page" : nothing}
    >${icon(TABS[name])}<span>${t(`pages.${name}`)}</span></a>`;
    return html`<div class="frame" lang=${language} @click=${this.followLink} @keydown=${ignoreHeldEnter}>
      <header>
        <div class="bar">
          ${hasMenu ? iconButton(t("common.menu"), mdiMenu, () => this.toggleMenu()) : nothing}
          <span class="brand">Fieldlink</span>
          <nav aria-label="Fieldlink">${this.tabs.value?.map(tab)}</nav>
        </div>
        ${session.isStale ? notice(t("common.stale"), "warning") : nothing}
      </header>
      <main tabindex="-1" class=${session.isStale ? "stale" : ""}>
        ${keyed(`${this.look} ${place()}`, page ?? OVERVIEW)}
      </main>
      <div class="dialogs"></div>
      <div class="toast" role="status"></div>
    </div>`;
  }

  private start(): void {
    if (this.stops.length || !this.isConnected || !this.look) return;
    stage.root = this.renderRoot;
    rememberPage();
    this.stops = [
      onNavigation(() => void this.moved()),
      session.listen((happening) => happening === "status" && this.requestUpdate()),
      () => session.stop(),
    ];
    session.start();
  }

  private async moved(): Promise<void> {
    rememberPage();
    if (place() === this.shown) return;
    this.shown = place();
    closeDialogs();
    this.requestUpdate();
    await this.updateComplete;
    this.renderRoot.querySelector("main")?.scrollTo(0, 0);
    keepFocus();
  }

  private followLink(event: MouseEvent): void {
    const anchor = (event.target as Element).closest("a");
    const isPlain = !(event.ctrlKey || event.metaKey || event.shiftKey || event.button);
    if (anchor && !anchor.target && isPlain) {
      event.preventDefault();
      navigate(anchor.pathname + anchor.search + anchor.hash);
    }
  }

  private toggleMenu(): void {
    this.dispatchEvent(new Event("hass-toggle-menu", { bubbles: true, composed: true }));
  }
}
