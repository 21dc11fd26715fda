// Calls to the service. Paths are relative, so the dashboard also works under a proxy's prefix.

const TOKEN = "ripple.token";
const TIMEOUT_MS = 15000;

export class Problem extends Error {
  constructor({ status, code, detail, errors }) {
    super(detail);
    this.status = status;
    this.code = code;
    this.errors = errors;
  }

  get needsToken() {
    return this.status === 401 || this.code === "forbidden_scope";
  }
}

export function useToken(token) {
  sessionStorage.setItem(TOKEN, token);
}

export function hasToken() {
  return sessionStorage.getItem(TOKEN) != null;
}

/** Gets JSON from a path such as "v1/campaigns/{product}"; parameters not in the path go in the query. */
export async function get(template, parameters = {}, timeoutMs = TIMEOUT_MS) {
  return (await call(template, parameters, timeoutMs)).json();
}

export async function post(template, parameters, body, timeoutMs) {
  return (await call(template, parameters, timeoutMs, body)).json();
}

/** Saves an answer as a file. A plain link could not carry the token. */
export async function download(template, parameters, fileName, timeoutMs) {
  const text = await (await call(template, parameters, timeoutMs)).text();
  // Without a byte order mark, Excel reads accents in a local code page.
  const file = new Blob([/[^\0-\x7f]/.test(text) ? "\ufeff" : "", text], { type: "text/csv" });
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: fileName });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), TIMEOUT_MS);
}

async function call(template, parameters, timeoutMs, body) {
  const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value != null));
  const path = template.replace(/{(\w+)}/g, (_, name) => {
    const id = parameters[name];
    // A browser would fold these two away, so they stay in the query.
    if (id === "." || id === "..") return "-";
    query.delete(name);
    return encodeURIComponent(id);
  });
  const token = sessionStorage.getItem(TOKEN);
  const response = await fetch(`${path}?${query}`, {
    ...(body && { method: "POST", body: JSON.stringify(body) }),
    headers: { ...(token && { Authorization: `Bearer ${token}` }), ...(body && { "Content-Type": "application/json" }) },
    signal: AbortSignal.timeout(timeoutMs),
  });
  if (!response.ok) throw new Problem(await response.json());
  return response;
}
