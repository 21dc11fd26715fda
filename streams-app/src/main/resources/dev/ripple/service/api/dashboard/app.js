// Follows the address bar, and refreshes the page in view once a second.

import { Problem, download, get, hasToken, post, useToken } from "./api.js";
import { campaignPage, endedPage } from "./campaign.js";
import { sparkline } from "./charts.js";
import { customerPage } from "./customer.js";
import { address, html, id, muted, show } from "./dom.js";
import { openEditor } from "./editor.js";
import { count, counted, gap, money } from "./format.js";

const REFRESH_MS = 1000;
const SLOWEST_REFRESH_MS = 10000;
const SLOW_TIMEOUT_MS = 90000;
const PROFITS_KEPT = 180;

const [connection, search, matches, list, signIn, tokenReason, notice, news, page, editing, ending] = [
  "connection", "find", "matches", "campaigns", "sign-in", "token-reason", "notice", "news", "page", "editing", "ending",
].map((name) => document.getElementById(name));
const profits = new Map();
let campaigns = [];
let latestRefresh = 0;
let timer;
/** `{product, editor}`. One with edits outlives a look at another page. */
let draft;
/** Why an action needs another token than the one that the page is read with. */
let tokenWanted;
/** What to say once the next page is there. */
let nextNews = "";

function currentPlace() {
  const place = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  return { ...place, product: place.product ?? (place.edit ? undefined : campaigns[0]?.productId) };
}

/** A screen reader repeats a live region whenever it is written to. */
function say(region, text) {
  if (region.textContent !== text) region.textContent = text;
}

function noteProfits() {
  for (const { productId, profit } of campaigns) {
    profits.set(productId, [...(profits.get(productId) ?? []), profit].slice(-PROFITS_KEPT));
  }
}

function campaignLink({ productId, profit, currency, status, gap: share, uncertain }, current) {
  return html(
    "a",
    { href: address({ product: productId }), "aria-current": productId === current && "page" },
    id(productId),
    html("strong", {}, money(profit, currency)),
    muted(uncertain ? "expected from open offers" : status === "feasible" ? `gap at most ${gap(share)}` : status),
    sparkline(profits.get(productId)),
  );
}

/** Every word that was typed must occur, whatever its case and accents. An exact match comes first. */
function showList() {
  const fold = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const typed = search.value.trim();
  const wanted = fold(typed).split(/\s+/);
  const found = campaigns.filter(({ productId }) => wanted.every((word) => fold(productId).includes(word)));
  found.sort((one, other) => (other.productId === typed) - (one.productId === typed));
  const { product } = currentPlace();
  const ended = typed && found[0]?.productId !== typed && html("a", { href: address({ product: typed }) }, muted("Look for an ended one: ", id(typed)));
  show(list, found.map((campaign) => campaignLink(campaign, product)), ended);
  say(matches, (typed ? `${count(found.length)} of ` : "") + counted(campaigns.length, "live campaign"));
}

async function loadCampaigns() {
  ({ campaigns } = await get("v1/campaigns"));
  noteProfits();
  showList();
}

async function loadPage(place) {
  if (place.product == null) {
    throw new Problem({ status: 404, detail: "There is no campaign yet. Choose New campaign, or send one with: bin/ripple send DIR" });
  }
  if (place.customer != null) return customerPage(place);
  return campaigns.some(({ productId }) => productId === place.product) ? campaignPage(place) : endedPage(place);
}

async function loadDraft({ product }) {
  if (draft && draft.product === product) return draft;
  const onCancel = () => (draft = null);
  const onSaved = (saved) => {
    draft = null;
    nextNews = `The terms of ${saved} are saved.`;
    location.hash = address({ product: saved });
  };
  return { product, editor: await openEditor(product, { onSaved, onCancel, askForToken }) };
}

function showEditor(node) {
  if (editing.firstChild === node) return;
  editing.replaceChildren(...(node ? [node] : []));
  (node?.querySelector("h1") ?? page.parentNode).focus();
}

function askForToken(reason) {
  tokenWanted = reason;
  say(tokenReason, reason);
  signIn.hidden = false;
  signIn.elements.token.focus();
}

/** A refusal replaces the page. An outage leaves the last figures up, marked as stale. */
function report(error) {
  const refused = error instanceof Problem && error.status < 500;
  const locked = error?.needsToken === true;
  const state = locked ? "Signed out" : !error || refused ? "Live" : error.status ? "Catching up" : "No connection";
  say(connection, state);
  connection.className = state === "Live" ? "live" : "waiting";
  page.classList.toggle("stale", state !== "Live");
  signIn.hidden = !locked && !tokenWanted;
  say(tokenReason, locked && hasToken() ? error.message : (tokenWanted ?? ""));
  notice.hidden = !(error instanceof Problem) || locked;
  notice.textContent = error?.message ?? "";
  if (refused) show(page);
  if (error && !(error instanceof Problem)) console.warn(error);
}

async function refresh() {
  clearTimeout(timer);
  const thisRefresh = ++latestRefresh;
  const began = performance.now();
  // One shard that is moving fails the list, and should not take another shard's page with it.
  let error = await loadCampaigns().catch((failure) => failure);
  const place = currentPlace();
  let content;
  let opened;
  try {
    if (place.edit) opened = await loadDraft(place);
    else if (!error || place.product != null) content = await loadPage(place);
  } catch (failure) {
    error = failure;
  }
  if (thisRefresh !== latestRefresh) return;
  draft = opened ?? (draft?.editor.edited ? draft : null);
  if (content || place.edit) show(page, content);
  showEditor(opened?.editor.node ?? null);
  report(error);
  // A look-up holds up its shard, so a page that is slow to answer asks less often.
  const pause = Math.min(Math.max(REFRESH_MS, 4 * (performance.now() - began)), SLOWEST_REFRESH_MS);
  if (!document.hidden) timer = setTimeout(refresh, pause);
}

/** Runs what a button does. Its outcome stays up, where a refresh would clear a notice. */
async function act(doing, done, work) {
  news.className = "";
  say(news, doing);
  try {
    await work();
    say(news, done);
  } catch (failure) {
    news.className = "failed";
    say(news, failure instanceof Problem ? failure.message : "The service did not answer. It is safe to try again.");
    if (failure.needsToken) askForToken(failure.message);
  }
}

function saveFile(product, route, name) {
  act("Making the file…", `Downloaded ${name}.`, () => download(`v1/campaigns/{product}/${route}`, { product }, name, SLOW_TIMEOUT_MS));
}

const ACTIONS = {
  ledger: (product) => saveFile(product, "ledger", `${product}-ledger.csv`),
  offers: (product) => saveFile(product, "offers.csv", `${product}-offers.csv`),
  skip: () => page.parentNode.focus(),
  keep: () => ending.close(),
  askToEnd(product) {
    // With no product in the address, the page would move on to the next campaign.
    history.replaceState(null, "", address({ ...currentPlace(), product }));
    show(ending.querySelector("h2"), html("span", {}, "End ", id(product), "?"));
    ending.showModal();
  },
  async end(product) {
    ending.close();
    await act("Ending the campaign…", `The campaign for ${product} has ended.`, async () => {
      await post("v1/campaigns/{product}/terms", { product }, { terms: { ended: true } }, SLOW_TIMEOUT_MS);
      page.parentNode.focus();
    });
    refresh();
  },
};

document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-action]");
  // The product is that of the page in view, which may be a moment behind the address.
  if (button) ACTIONS[button.dataset.action](button.dataset.product ?? currentPlace().product);
});
document.addEventListener("submit", (event) => {
  event.preventDefault();
  const fields = new FormData(event.target);
  if (event.target === signIn) {
    useToken(fields.get("token"));
    tokenWanted = null;
    signIn.reset();
    refresh();
  } else if (event.target === search.form) {
    list.querySelector("a")?.click();
  } else if (fields.has("customer")) {
    location.hash = address({ product: currentPlace().product, customer: fields.get("customer") });
  }
});
search.addEventListener("input", showList);
window.addEventListener("hashchange", (event) => {
  const [before, after] = [event.oldURL, event.newURL].map((url) => new URLSearchParams(new URL(url).hash.slice(1)));
  if (["product", "customer", "edit"].some((name) => before.get(name) !== after.get(name))) scrollTo(0, 0);
  ending.close();
  news.className = "";
  say(news, nextNews);
  nextNews = "";
  tokenWanted = null;
  refresh();
});
window.addEventListener("beforeunload", (event) => {
  if (draft?.editor.edited) event.preventDefault();
});
document.addEventListener("visibilitychange", refresh);
refresh();
