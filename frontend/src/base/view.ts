/** The base of the panel's elements. */

import { LitElement } from "lit";
import { onNavigation } from "./router";

/** Shares the panel's one style sheet, and follows the address bar. */
export class View extends LitElement {
  private stopFollowing?: () => void;

  override connectedCallback(): void {
    super.connectedCallback();
    this.stopFollowing = onNavigation(() => this.requestUpdate());
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.stopFollowing?.();
  }

  protected override createRenderRoot(): HTMLElement {
    return this;
  }
}

/** Define an element. After an upgrade, an open browser still has the earlier one. */
export const element = (name: string) => (made: CustomElementConstructor) => {
  if (!customElements.get(name)) customElements.define(name, made);
};
