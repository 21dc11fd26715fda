// A customer's page: the reason for their price, their neighbourhood, and their record.

import { get } from "./api.js";
import { claimColumns, customerSearch } from "./campaign.js";
import { neighbourhood } from "./charts.js";
import { address, badge, card, customerLink, figure, html, id, muted, table } from "./dom.js";
import { NOTHING, chance, count, counted, fromNow, money, roleNames, signedMoney } from "./format.js";

const FRIENDS_SHOWN = 18;

export async function customerPage({ product, customer }) {
  const [person, { uncertain }] = await Promise.all([
    get("v1/campaigns/{product}/customers/{customer}", { product, customer, friends: FRIENDS_SHOWN }),
    // A customer's record outlives the campaign.
    get("v1/campaigns/{product}", { product }).catch(() => ({})),
  ]);
  const roles = roleNames(uncertain);
  const why = person.explanation;
  return [
    heading(person, roles),
    html("p", { class: "card reason", id: "reason" }, why?.reason ?? "The campaign is being repriced, or has ended."),
    figures(person),
    why?.discount && discountParts(why.discount, person.currency),
    why && html("div", { class: "columns" }, pictureCard(person, roles), friendsCard(person, roles)),
    person.orders.length > 0 && html("div", { class: "columns" }, recordCard(person), followersCard(person)),
  ];
}

function heading({ productId, customerId, offer, explanation: why }, roles) {
  const back = html("a", { href: address({ product: productId }) }, "‹ ", id(productId));
  const title = html(
    "h1",
    {},
    id(customerId),
    why && badge(why.role, roles[why.role]),
    offer?.personalised && badge("new", "personalised"),
    why?.belowCost && badge("late", "below cost"),
    why?.optedOut && badge("none", "opted out"),
  );
  return html("header", { class: "heading" }, html("div", {}, back, title), customerSearch());
}

function figures({ offer, explanation: why, currency, rating, followerCount }) {
  const effect = figure("Adds to others", money(why?.effectOnOthers, currency), "among expected buyers");
  const own = offer
    ? [
        figure("Price", money(offer.price, currency), offer.listPrice == null ? "no list price" : `list ${money(offer.listPrice, currency)}`, "lead"),
        offer.chance != null && figure("Chance", chance(offer.chance), "of a sale at one visit"),
        figure("Own value", money(offer.ownValue, currency), "with no friend"),
        figure("From friends", money(offer.networkValue, currency), why ? counted(why.friendCount, "friend") : ""),
        figure("Incentive", money(offer.incentive || null, currency), "for a review"),
      ]
    : [
        figure("Review", rating == null ? NOTHING : `${rating} ★`, rating == null ? "none yet" : "of 5"),
        figure("Followed by", count(followerCount), "friends who bought later"),
      ];
  return html("div", { class: "figures", id: "figures" }, own, effect);
}

function discountParts({ forOwnSake, forFriends, forLearning }, currency) {
  return html(
    "div",
    { class: "figures", id: "discount" },
    figure("Discount for their own sake", money(forOwnSake, currency), forOwnSake == null ? "no list price" : "makes this sale likelier"),
    figure("Discount for their friends", money(forFriends, currency), "the sale sways friends who may still come"),
    forLearning !== 0 && figure("Discount for learning", money(forLearning, currency), "a nudge that shows how sales follow the price"),
  );
}

function pictureCard(person, roles) {
  const { friends, friendCount } = person.explanation;
  const shown = friends.length < friendCount ? `the ${friends.length} who matter most, of ${count(friendCount)}` : counted(friendCount, "friend");
  const present = Object.keys(roles).filter((role) => friends.some((friend) => friend.role === role));
  const legend = html("div", { class: "legend" }, present.map((role) => badge(role, roles[role])));
  return card("neighbourhood", "Neighbourhood", shown, neighbourhood(person, roles), legend);
}

function friendsCard({ productId, currency, explanation: why }, roles) {
  const others = why.friendCount - why.friends.length;
  const rows = [
    ...why.groups.map(({ groupId, adds }) => ({ name: id(groupId), role: badge("none", "group"), adds })),
    ...why.friends.map((friend) => ({
      ...friend,
      name: customerLink(productId, friend.customerId),
      role: badge(friend.role, roles[friend.role]),
    })),
    ...(others > 0 ? [{ name: muted(`${count(others)} more`), adds: why.otherFriendsAdd }] : []),
  ];
  const signed = (amount) =>
    amount ? html("span", { class: amount > 0 ? "up" : "down" }, signedMoney(amount, currency)) : muted(NOTHING);
  const columns = [
    { title: "Friend", cell: (row) => row.name },
    { title: "Role", cell: (row) => row.role },
    { title: "Adds", numeric: true, cell: (row) => signed(row.adds) },
    { title: "Receives", numeric: true, cell: (row) => signed(row.receives) },
  ];
  return card("friends", "Who adds what", "to this customer's value, and from them", table(columns, rows, "No friends are known."));
}

function orderColumns(currency) {
  return [
    { title: "Bought", cell: (order) => html("time", { title: order.time, class: "muted" }, fromNow(order.time)) },
    { title: "Price paid", numeric: true, cell: (order) => (order.refunded ? "refunded" : money(order.paid, currency)) },
  ];
}

function recordCard({ orders, incentives, currency }) {
  const order = { title: "Order", cell: (row) => id(row.orderId) };
  return card(
    "record",
    "Record",
    "orders and claimed incentives",
    table([order, ...orderColumns(currency)], orders, ""),
    table([order, ...claimColumns()], incentives, "No incentive claimed."),
  );
}

function followersCard({ productId, followers, followerCount, currency }) {
  const friend = { title: "Friend", cell: (order) => customerLink(productId, order.customerId) };
  return card(
    "followers",
    "Friends who bought after them",
    `${count(followerCount)} in all`,
    table([friend, ...orderColumns(currency)], followers, "Nobody yet."),
  );
}
