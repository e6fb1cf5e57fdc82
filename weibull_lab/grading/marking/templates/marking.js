"use strict";
// A field is one cell of marks.csv. An edit to it stays in this browser until `grade` has counted it.

const { course, set, format } = document.body.dataset;
const students = [...document.querySelectorAll("article")];
const fields = [...document.querySelectorAll("[data-problem]")];
const edits = new Map(); // by field
const warnings = new Map(); // by field, where the marker has to confirm or drop an edit
const SAVED = JSON.stringify(["weibull-lab", course, set, "saved"]);
let saved = new Map(); // by a field's key, the time of its last edit that went into a file
let hasStorage = true;
const marker = markerOfThisBrowser();

const controlsOf = (field) => [...field.querySelectorAll("input, textarea")];
const studentOf = (element) => element.closest("article");

function keyOf(field) {
  return JSON.stringify(["weibull-lab", course, studentOf(field).dataset.id, field.dataset.problem, field.dataset.column]);
}

function withStorage(action) {
  try {
    return action(localStorage);
  } catch {
    hasStorage = false;
    tell("This browser does not keep what you type. Save the marks before you leave or reload the page.");
    return null;
  }
}

// `grade` lets a mark replace another only if it comes from the same browser, or from a page that showed the other.
function markerOfThisBrowser() {
  const name = withStorage((storage) => storage.getItem("weibull-lab marker")) ?? String(Math.random()).slice(2);
  withStorage((storage) => storage.setItem("weibull-lab marker", name));
  return name;
}

function tell(text) {
  const notice = document.getElementById("notice");
  notice.textContent = text;
  notice.hidden = !text;
}

// What is typed

function numberIn(box, isPenalty) {
  const typed = box.value.trim().replace(",", ".");
  const text = isPenalty ? typed.replace(/^-/, "").replace(/\s*%$/, "") : typed;
  const unit = isPenalty && typed.endsWith("%") ? "%" : "";
  const isValid = /^(\d+\.?\d*|\.\d+)$/.test(text) && Number(text) <= (unit ? 100 : Number(box.dataset.most));
  box.setAttribute("aria-invalid", String(typed !== "" && !isValid));
  return isValid ? `${Number(text)}${unit}` : "";
}

function valueIn(field) {
  const controls = controlsOf(field);
  switch (field.dataset.kind) {
    case "text":
      return controls[0].value.trim();
    case "tick":
      return controls[0].checked ? "yes" : "";
    case "choice":
      return controls.find((radio) => radio.checked)?.value ?? "";
    case "parts": {
      const parts = controls.map((box) => numberIn(box, false));
      const sum = parts.reduce((total, part) => total + Number(part), 0);
      return parts.includes("") ? "" : String(Number(sum.toFixed(4)));
    }
    default: {
      // A mistyped penalty is passed on as it is, so that `grade` holds the work open.
      const number = numberIn(controls[0], field.dataset.kind === "penalty");
      return number || controls[0].value.trim();
    }
  }
}

const valueOf = (field) => edits.get(field)?.value ?? field.dataset.value;

const typedIn = (field) => (edits.get(field)?.withdraws ? undefined : edits.get(field));

function remember(field, value = valueIn(field), otherwise = {}) {
  const { problem, column, answer, kind, time } = field.dataset;
  const parts = kind === "parts" ? controlsOf(field).map((box) => box.value.trim()) : [];
  // Never before the mark that it replaces, even if that came from a clock that runs ahead.
  const now = Math.max(Date.now(), Number(time) + 1, (edits.get(field)?.time ?? 0) + 1);
  const { id, version } = studentOf(field).dataset;
  const edit = { id, version, problem, column, value, parts, answer, marker, since: Number(time), time: now };
  Object.assign(edit, otherwise);
  edits.set(field, edit);
  withStorage((storage) => storage.setItem(keyOf(field), JSON.stringify(edit)));
  showProgress();
}

function forget(field) {
  edits.delete(field);
  withStorage((storage) => storage.removeItem(keyOf(field)));
  showProgress();
}

function showCounted(field) {
  for (const control of controlsOf(field)) {
    if (isTickBox(control)) control.checked = control.defaultChecked;
    else control.value = control.defaultValue;
  }
  valueIn(field); // no box is invalid now
}

function keep(field) {
  showCounted(field);
  remember(field, field.dataset.value);
}

// An edit that went into a file can only be undone by a later one.
function discard(field) {
  showCounted(field);
  if (!isOnItsWay(field)) return forget(field);
  // This is no digest of the present work, so a mark that was given to other work comes back as open as it was.
  const answer = "changed" in field.dataset ? "earlier" : field.dataset.answer;
  remember(field, field.dataset.value, { withdraws: true, answer });
}

// Emptied boxes take away the counted mark that stood in them. A total from marks.csv never did, and stays.
function onTyping(field) {
  const heldMark = controlsOf(field).some((control) => control.defaultChecked || control.defaultValue);
  if (!heldMark && controlsOf(field).every(isEmpty)) return discard(field);
  // Only its buttons answer a warning, since deleting one's own entry may be meant either way.
  remember(field, valueIn(field), hidesCounted(field) ? { since: edits.get(field).since } : {});
}

// Whether a colleague's mark, or one from marks.csv, was counted since this browser's edit was made.
function hidesCounted(field) {
  const edit = typedIn(field);
  if (!edit || edit.value === field.dataset.value) return false;
  return Number(field.dataset.time) > Math.max(edit.since, timeRead(field));
}

function isForOtherWork(field) {
  const edit = typedIn(field);
  const hasFile = Boolean(studentOf(field).dataset.version);
  return hasFile && Boolean(edit?.value) && edit.answer !== field.dataset.answer;
}

const isTickBox = (control) => ["checkbox", "radio"].includes(control.type);
const isEmpty = (control) => (isTickBox(control) ? !control.checked : !control.value.trim());
const isSaved = (field) => saved.get(keyOf(field)) === edits.get(field).time;
const isOnItsWay = (field) => (saved.get(keyOf(field)) ?? 0) > timeRead(field);
// The time of this browser's last edit that `grade` has read.
const timeRead = (field) => JSON.parse(field.dataset.applied)[marker] ?? 0;
// A mark with only some of its boxes filled replaces nothing.
const isComplete = (edit) => Boolean(edit.value) || edit.parts.every((part) => !part);

function restore(field) {
  const edit = withStorage((storage) => JSON.parse(storage.getItem(keyOf(field))));
  if (!edit) return dropIfDeleted(field);
  if (edit.time <= timeRead(field)) return withStorage((storage) => storage.removeItem(keyOf(field)));
  edits.set(field, edit);
  if (edit.withdraws) return showCounted(field);
  const kind = field.dataset.kind;
  controlsOf(field).forEach((control, at) => {
    if (kind === "tick") control.checked = edit.value === "yes";
    else if (kind === "choice") control.checked = control.value === edit.value;
    else control.value = kind === "parts" ? (edit.parts[at] ?? "") : edit.value;
  });
  valueIn(field); // marks the invalid boxes
}

// Another tab takes an edit out of storage when it is deleted there, and a saved one when it has been counted.
function dropIfDeleted(field) {
  if (!hasStorage || !edits.has(field) || isSaved(field)) return;
  edits.delete(field);
  showCounted(field);
}

function restoreAll() {
  saved = new Map(withStorage((storage) => JSON.parse(storage.getItem(SAVED))) ?? []);
  fields.forEach(restore);
  showProgress();
}

// What is left to do

function isOpen(field) {
  if (field.querySelector("[aria-invalid=true]") || doubtAbout(field)) return true;
  const edit = typedIn(field);
  if (!edit && ("disputed" in field.dataset || "changed" in field.dataset)) return true;
  if (!("needed" in field.dataset)) return false;
  if (field.dataset.kind === "choice") return !valueIn(field);
  return edit ? !edit.value || edit.answer !== field.dataset.answer : !field.dataset.value;
}

function stateOf(student) {
  const own = [...student.querySelectorAll("[data-problem]")];
  const excuse = student.querySelector("[data-kind=tick]");
  if (valueIn(excuse) && !isOpen(excuse)) return "excused";
  if (own.some(isOpen)) return "to do";
  return own.some((field) => ["parts", "choice"].includes(field.dataset.kind) && valueOf(field)) ? "done" : "";
}

const complete = () => [...edits].filter(([, edit]) => isComplete(edit));
const unsaved = () => complete().filter(([field]) => !isSaved(field));

function newButton(text, action) {
  const element = Object.assign(document.createElement("button"), { type: "button", textContent: text });
  element.addEventListener("click", action);
  return element;
}

function doubtAbout(field) {
  const { problem, column, value } = field.dataset;
  const name = column === "comment" ? "The comment" : problem;
  const counted = value ? `“${value}”` : "nothing";
  let doubt = "";
  if (hidesCounted(field)) doubt += `${name} now counts as ${counted}, but the page shows what you typed. `;
  if (isForOtherWork(field)) doubt += `The student's work has changed since you typed the points for ${name}. `;
  return doubt;
}

function warnOfDoubt(field) {
  const doubt = doubtAbout(field);
  if (warnings.get(field)?.firstChild.textContent === doubt) return;
  warnings.get(field)?.remove();
  warnings.delete(field);
  if (!doubt) return;
  const warning = Object.assign(document.createElement("p"), { className: "warning", textContent: doubt });
  warning.append(newButton(hidesCounted(field) ? "Use what counts" : "Drop what I typed", () => discard(field)), " ");
  warning.append(newButton("Use what I typed", () => remember(field, valueOf(field))));
  studentOf(field).querySelector(".marks").prepend(warning);
  warnings.set(field, warning);
}

function showProgress() {
  fields.forEach(warnOfDoubt);
  for (const student of students) {
    const state = stateOf(student);
    student.querySelector(".state").textContent = state;
    student.classList.toggle("done", state === "done" || state === "excused");
  }
  for (const field of fields) {
    if (field.dataset.kind === "parts") field.querySelector("output").value = valueOf(field) || "–";
  }
  const left = students.filter((student) => stateOf(student) === "to do").length;
  const changed = new Set(unsaved().map(([field]) => studentOf(field))).size;
  const parts = [left ? `${left} to do` : "Nothing left to do"];
  if (changed) parts.push(`${changed} not saved`);
  else if (complete().length) parts.push("saved, and not yet counted by grade");
  document.getElementById("progress").textContent = parts.join(" · ");
}

function save() {
  const left = complete().length < edits.size ? " A mark is not saved until all its boxes are filled." : "";
  if (!complete().length) return tell(`There is nothing new to save.${left}`);
  const content = { format: Number(format), course, set, edits: complete().map(([, edit]) => edit) };
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([JSON.stringify(content, null, 1)], { type: "application/json" }));
  // The name is new each time, so that one marker's file never replaces another's.
  link.download = `${set}-marks-${new Date().toISOString().replace(/\D/g, "")}.json`;
  link.click();
  for (const [field, edit] of complete()) saved.set(keyOf(field), edit.time);
  withStorage((storage) => storage.setItem(SAVED, JSON.stringify([...saved])));
  tell(`Move ${link.download} from your downloads to the folder of this page, and run weibull-lab grade again.${left}`);
  showProgress();
}

// Moving about

const STOPS = ".work input, .parts input, .comment textarea, .step :is([data-needed], [data-disputed], [data-changed]) input";
const stopsOf = (student) => [...student.querySelectorAll(STOPS)];

function focus(control) {
  control.focus({ preventScroll: true });
  if (control.type === "text") control.select();
}

function goTo(student) {
  if (!student) return;
  focus(stopsOf(student)[0] ?? student);
  student.scrollIntoView();
}

function goToNextOpen(from) {
  const at = students.indexOf(from) + 1;
  const next = [...students.slice(at), ...students.slice(0, at)].find((student) => stateOf(student) === "to do");
  if (next) goTo(next);
  else document.getElementById("save").focus();
}

function onEnter(control) {
  if (control.getAttribute("aria-invalid") === "true") return control.select();
  const student = studentOf(control);
  const stops = stopsOf(student).filter((stop) => stop.type !== "radio");
  const next = stops.includes(control) && stops[stops.indexOf(control) + 1];
  if (!next) return goToNextOpen(student);
  focus(next);
  if (next.closest(".step")) next.scrollIntoView({ block: "center" });
}

document.addEventListener("keydown", (event) => {
  const student = studentOf(event.target);
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const isPlainEnter = event.key === "Enter" && !event.shiftKey && !event.isComposing;
  if ((event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "s") save();
  else if (event.altKey && step) goTo(students[students.indexOf(student) + step]);
  else if (isPlainEnter && event.target.matches("input, textarea")) onEnter(event.target);
  else if (isPlainEnter && event.target.matches("body, article")) goToNextOpen(student);
  else return;
  event.preventDefault();
});

document.addEventListener("input", (event) => {
  if (hasStorage) tell("");
  onTyping(event.target.closest("[data-problem]"));
});

for (const button of document.querySelectorAll("[data-comment]")) {
  button.addEventListener("click", () => {
    const field = button.parentElement.previousElementSibling;
    controlsOf(field)[0].value = button.dataset.comment;
    remember(field);
  });
}

for (const button of document.querySelectorAll("[data-action]")) {
  button.addEventListener("click", () => {
    const own = fields.filter((each) => studentOf(each) === studentOf(button) && each.dataset.column === "points");
    const field = own.find((each) => each.dataset.problem === button.dataset.for) ?? button.closest("[data-problem]");
    if (button.dataset.action === "keep") return keep(field);
    const steps = button.dataset.action === "zero-all" ? own.filter((each) => each.dataset.kind === "number") : [];
    for (const each of [field, ...steps]) {
      controlsOf(each).forEach((box) => (box.value = "0"));
      remember(each);
    }
  });
}

document.getElementById("save").addEventListener("click", save);
document.getElementById("next").addEventListener("click", () => goToNextOpen(null));
window.addEventListener("storage", restoreAll); // the same page in another tab
window.addEventListener("beforeunload", (event) => {
  if (!hasStorage && unsaved().length) event.preventDefault();
});
restoreAll();
