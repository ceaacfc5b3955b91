// Escape puts back what a field held, and a double click on a button counts once.
if (!window.kerblineKeyboard) {
  window.kerblineKeyboard = true;
  const FIELD = '[data-testid="stTextInput"] input';
  const confirmed = new WeakMap();
  // React notices a new value only if it is set through the browser's own setter.
  const setValue = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value").set;

  document.addEventListener("focusin", ({ target }) => {
    if (target.matches?.(FIELD)) confirmed.set(target, target.value);
  });
  document.addEventListener(
    "keydown",
    ({ key, target }) => {
      if (!confirmed.has(target)) return;
      if (key === "Enter") confirmed.set(target, target.value);
      if (key === "Escape") {
        setValue.call(target, confirmed.get(target));
        target.dispatchEvent(new Event("input", { bubbles: true }));
      }
    },
    true,
  );

  // After the first click on Remove, the next row's Remove lies under the pointer.
  document.addEventListener(
    "click",
    (event) => {
      const button = event.target.closest?.('[data-testid="stButton"], [data-testid="stFormSubmitButton"]');
      if (event.detail > 1 && button && !button.closest(".st-key-undo_and_redo")) event.stopPropagation();
    },
    true,
  );
}
