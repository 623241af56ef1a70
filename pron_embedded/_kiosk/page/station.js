// Requests to the station, and this tab's learner.

export async function request(method, address, body) {
  let response;
  try {
    response = await fetch(address, { method, body });
  } catch {
    throw new Error("The station does not answer. Please try again in a moment.");
  }
  const content = await response.json().catch(() => ({}));
  if (response.ok) return content;
  const error = new Error(content.error ?? response.statusText);
  throw Object.assign(error, { status: response.status });
}

// The station forgets its learners when it restarts, so an unknown one starts afresh.
export async function asLearner(method, action, body) {
  const send = () => request(method, `kiosk/${sessionStorage.learner}/${action}`, body);
  if (sessionStorage.learner) {
    try {
      return await send();
    } catch (error) {
      if (error.status !== 404) throw error;
    }
  }
  sessionStorage.learner = (await request("POST", "v1/sessions")).session;
  return send();
}

export async function forgetLearner() {
  const learner = sessionStorage.learner;
  delete sessionStorage.learner;
  if (learner) await request("DELETE", `v1/sessions/${learner}`);
}
