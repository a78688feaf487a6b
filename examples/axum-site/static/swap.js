// The part of htmx that this site uses: send a form, and replace its target with the answer.
const requests = new WeakMap();

async function swap(event) {
  const form = event.target.closest("form[hx-target]");
  if (!form || !(form.getAttribute("hx-trigger") ?? "submit").includes(event.type)) return;
  event.preventDefault();

  // An older answer must not overwrite a newer one.
  requests.set(form, event);
  const fields = new URLSearchParams(new FormData(form));
  const headers = { "HX-Request": "true" };
  const response = form.hasAttribute("hx-post")
    ? await fetch(form.getAttribute("hx-post"), { method: "POST", headers, body: fields })
    : await fetch(`${form.getAttribute("hx-get")}?${fields}`, { headers });
  const html = await response.text();
  if (!response.ok || requests.get(form) !== event) return;

  const focused = document.activeElement.id;
  document.querySelector(form.getAttribute("hx-target")).outerHTML = html;
  if (focused) document.getElementById(focused)?.focus();
}

document.addEventListener("input", swap);
document.addEventListener("submit", swap);
