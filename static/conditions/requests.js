// Talking to the server while someone types.

// Resolves to the status and the JSON body. Anything else rejects, with words for the person.
export async function post(url, body) {
  let response;
  try {
    const headers = { "X-CSRFToken": document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? document.body.dataset.csrfToken };
    response = await fetch(url, { method: "POST", body, headers, signal: AbortSignal.timeout(120_000) });
  } catch {
    throw new Error("The server cannot be reached. What you typed is kept.");
  }
  if (response.redirected) throw new Error("You have been signed out. Sign in again in another tab; what you typed is kept.");
  if (!response.headers.get("Content-Type")?.includes("json")) {
    throw new Error(`The server answered with error ${response.status}. What you typed is kept.`);
  }
  return { status: response.status, ...(await response.json()) };
}

// One request at a time, so answers cannot overtake each other. `show(answer, isLatest)` gets an Error on failure.
export function follower(ask, show) {
  let busy = false;
  let wanted = false;
  return async () => {
    wanted = true;
    if (busy) return;
    busy = true;
    try {
      while (wanted) {
        wanted = false;
        const answer = await ask().catch((error) => error);
        show(answer, !wanted);
      }
    } finally {
      busy = false;
    }
  };
}
