// Requests to the station. Each can be cancelled, and none waits for ever.

// An error's message is its cause, which `problemText` puts into words.
export async function send(address, body, { signal, seconds = 60 } = {}) {
  const ended = new AbortController();
  const end = () => ended.abort();
  signal?.throwIfAborted();
  signal?.addEventListener("abort", end);
  const deadline = setTimeout(end, 1000 * seconds);
  let response, content;
  try {
    response = await fetch(`kiosk/${address}`, { method: body ? "POST" : "GET", body, signal: ended.signal });
    const isJson = response.headers.get("Content-Type") === "application/json";
    content = await (isJson ? response.json() : response.arrayBuffer());
  } catch {
    throw new Error("no_station");
  } finally {
    clearTimeout(deadline);
    signal?.removeEventListener("abort", end);
  }
  if (!response.ok) throw new Error(content.error ?? "no_station");
  return { content, headers: response.headers };
}

export const request = async (...parts) => (await send(...parts)).content;
