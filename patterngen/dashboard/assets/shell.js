// Streamlit calls this again on each page switch and theme change.
export default function ({ parentElement, data, setTriggerValue }) {
  // A page switch drops the query. Setting it from Python would add to the history each time,
  // and so trap the Back button.
  history.replaceState(history.state, "", `?workspace=${data.workspace}`);
  document.addEventListener("pointerover", keepWorkspace);

  // Nets and charts are coloured on the server, so ask for a run when they no longer match.
  const [red, green, blue] = getComputedStyle(parentElement.host).color.match(/[\d.]+/g).map(Number);
  const theme = red + green + blue > 384 ? "dark" : "light";
  if (theme !== data.theme) setTriggerValue("event", theme);
}

// So that a page that is opened in a new tab shows the same workspace.
function keepWorkspace({ target }) {
  const link = target.closest?.('a[data-testid="stTopNavLink"]');
  if (link) link.search = location.search;
}
