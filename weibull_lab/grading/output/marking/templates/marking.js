"use strict";
// A field is one mark. What is typed there is a draft of a ledger entry, which this browser keeps until `grade` has it.

const { course, set, format, noFile, store, secret } = document.body.dataset;
const students = [...document.querySelectorAll("article")];
const fields = [...document.querySelectorAll("[data-problem]")];
const counted = new Map(fields.map((field) => [field, JSON.parse(field.dataset.mark)]));
let drafts = {}; // by slot. A counted one stays, for the sake of a tab that still has the page from before

const studentOf = (element) => element.closest("article");
const fieldsOf = (student) => [...student.querySelectorAll("[data-problem]")];
const inputsOf = (field) => [...field.querySelectorAll("input")];
const slotOf = (field) => JSON.stringify([studentOf(field).dataset.id, field.dataset.problem]);
const agree = (one, other) => one.value === other.value && one.comment === other.comment;

function tell(text) {
  const notice = document.getElementById("notice");
  notice.textContent = text;
  notice.hidden = !text;
}

// The browser's storage. All local pages share it, so the drafts are encrypted with a key that only this page has.

let hasStorage = true;
let storing = Promise.resolve();
let unstored = 0;

function withStorage(action) {
  unstored += 1;
  storing = storing
    .then(async () => {
      const bytes = Uint8Array.from(secret.match(/../g), (pair) => parseInt(pair, 16));
      await action(await crypto.subtle.importKey("raw", bytes, "AES-GCM", false, ["encrypt", "decrypt"]));
    })
    .catch(() => {
      hasStorage = false;
      tell("This browser does not keep what you type. Save the marks before you leave or reload the page.");
    })
    .then(() => (unstored -= 1));
}

function storeDrafts() {
  withStorage(async (key) => {
    const iv = crypto.getRandomValues(new Uint8Array(12));
    const sealed = await crypto.subtle.encrypt({ name: "AES-GCM", iv }, key, new TextEncoder().encode(JSON.stringify(drafts)));
    localStorage.setItem(store, btoa(Array.from([...iv, ...new Uint8Array(sealed)], (byte) => String.fromCharCode(byte)).join("")));
  });
}

function restoreDrafts() {
  withStorage(async (key) => {
    const bytes = Uint8Array.from(atob(localStorage.getItem(store) ?? ""), (letter) => letter.charCodeAt(0));
    if (!bytes.length) return;
    const opened = await crypto.subtle.decrypt({ name: "AES-GCM", iv: bytes.slice(0, 12) }, key, bytes.slice(12));
    drafts = JSON.parse(new TextDecoder().decode(opened));
    fields.forEach(showMark);
    showProgress();
  });
}

// Earlier releases stored each cell in plain text. Those go into a file of their format, and leave the browser.
function offerFormerEdits() {
  const names = Object.keys(localStorage).filter((name) => name.startsWith(`["weibull-lab","${course}",`));
  const cells = names.map((name) => JSON.parse(localStorage.getItem(name))).filter((cell) => cell.problem);
  const edits = cells.filter((edit) => edit.value || edit.parts.every((part) => !part));
  const button = document.getElementById("former");
  button.onclick = () => {
    if (edits.length) download({ format: 1, course, edits });
    names.forEach((name) => localStorage.removeItem(name));
    button.hidden = true;
  };
  button.hidden = false;
  if (!edits.length) button.click();
}

// The ledger's rule, as in marks/standing.py

function draftOf(field) {
  const draft = drafts[slotOf(field)];
  const { keys, work } = counted.get(field);
  const isVoid = draft?.value === "0" && draft.work.startsWith(noFile) && draft.work !== work;
  return draft && !keys.includes(draft.key) && !isVoid ? draft : undefined;
}

// The first is the one that the controls show.
function liveIn(field) {
  const draft = draftOf(field);
  const { live } = counted.get(field);
  return draft ? [draft, ...live.filter((entry) => !draft.replaces.includes(entry.key))] : live;
}

const blank = (field) => ({ value: "", comment: "", parts: [], work: counted.get(field).work });
const shownIn = (field) => liveIn(field)[0] ?? blank(field);
const rivalsIn = (field) => liveIn(field).filter((entry) => !agree(entry, shownIn(field)));
const isAsked = (field) => field.dataset.kind === "choice" && "needed" in field.dataset;
const isWhole = (entry) => !entry.value.includes("?");

function isForOtherWork(field, entry) {
  const { work } = counted.get(field);
  return Boolean(entry.value || entry.comment) && entry.work !== work && !work.startsWith(noFile);
}

function isFaulty(field) {
  const isAsCounted = shownIn(field).value === counted.get(field).live[0]?.value;
  return Boolean(field.querySelector("[aria-invalid=true]")) || (isAsCounted && "faulty" in field.dataset);
}

function isInDoubt(field) {
  const isStale = liveIn(field).length > 0 && liveIn(field).every((entry) => isForOtherWork(field, entry));
  return isFaulty(field) || rivalsIn(field).length > 0 || isStale;
}

function isOpen(field) {
  if (isInDoubt(field) || !isWhole(shownIn(field))) return true;
  const entry = isAsked(field) ? draftOf(field) : shownIn(field);
  return "needed" in field.dataset && !entry?.value;
}

function stateOf(student) {
  const own = fieldsOf(student);
  const ofKind = (kind) => own.find((field) => field.dataset.kind === kind);
  const excuse = ofKind("tick");
  if (excuse && shownIn(excuse).value === "yes" && !isOpen(excuse)) return "excused";
  const hasPoints = own.filter((field) => "scored" in field.dataset).map((field) => shownIn(field).value);
  const isSettled = { here: true, missing: hasPoints.some(Boolean), gone: hasPoints.every(Boolean) }[student.dataset.file];
  if (!isSettled || own.some(isOpen)) return "to do";
  return draftOf(ofKind("choice")) ? "after the next grade" : "done";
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

function pointsIn(field) {
  const inputs = inputsOf(field);
  switch (field.dataset.kind) {
    case "tick":
      return { value: inputs[0].checked ? "yes" : "", parts: [] };
    case "choice":
      return { value: inputs.find((radio) => radio.checked)?.value ?? "", parts: [] };
    case "parts": {
      const numbers = inputs.map((box) => numberIn(box, false));
      const sum = numbers.reduce((total, part) => total + Number(part), 0);
      const parts = inputs.map((box) => box.value.trim());
      // An unfinished sum, such as "3 + 2 + ?", is no number, so `grade` holds the work open.
      const unfinished = parts.some(Boolean) ? parts.map((part, at) => numbers[at] || `${part}?`).join(" + ") : "";
      return { value: numbers.includes("") ? unfinished : String(Number(sum.toFixed(4))), parts };
    }
    default:
      // A mistyped number is passed on as it is, so that `grade` holds the work open.
      return { value: numberIn(inputs[0], field.dataset.kind === "penalty") || inputs[0].value.trim(), parts: [] };
  }
}

function showMark(field) {
  const { value, comment, parts } = shownIn(field);
  const inputs = inputsOf(field);
  inputs.forEach((input, at) => {
    if (input.type === "checkbox") input.checked = value === "yes";
    else if (input.type === "radio") input.checked = draftOf(field) ? input.value === value : input.defaultChecked;
    else input.value = parts[at] ?? (inputs.length === 1 ? value : "");
  });
  field.querySelectorAll("textarea").forEach((box) => (box.value = comment));
  pointsIn(field); // marks the invalid boxes
}

// A draft replaces what the page showed when it was begun, and its own forms that went into a file.
function draft(field, changes, seen = draftOf(field) ? [] : counted.get(field).keys) {
  const before = draftOf(field);
  const saved = [...(before?.saved ?? []), ...(before?.isSaved ? [before.key] : [])];
  const replaces = [...new Set([...(before?.replaces ?? []), ...saved, ...seen])];
  const { value, comment, parts, work } = { ...shownIn(field), ...changes };
  const key = crypto.getRandomValues(new BigUint64Array(1))[0].toString(16);
  const entry = { key, student: studentOf(field).dataset.id, problem: field.dataset.problem, value, comment, parts, work };
  if (saved.length || changesMark(field, entry)) drafts[slotOf(field)] = { ...entry, replaces, saved };
  else delete drafts[slotOf(field)];
  storeDrafts();
  showProgress();
}

// What was typed and deleted again must not dispute a colleague's mark.
function changesMark(field, entry) {
  const { live } = counted.get(field);
  const isSame = (other) => agree(entry, other) && entry.work === other.work && entry.parts.join("") === other.parts.join("");
  return isAsked(field) || !(live.length ? live : [blank(field)]).every(isSame);
}

function onPoints(field) {
  const typed = { ...pointsIn(field), work: counted.get(field).work };
  const [first] = counted.get(field).live;
  // Emptied boxes take back the mark that stood in them. A total from marks.csv never did, and stays.
  const wasInBoxes = !first || first.parts.some(Boolean) || inputsOf(field).length === 1;
  const isEmptied = field.dataset.kind === "parts" && typed.parts.every((part) => !part);
  draft(field, isEmptied && !wasInBoxes ? { value: first.value, parts: [], work: first.work } : typed);
}

// A new comment alone settles nothing about the points.
function onComment(field, comment) {
  const rivals = rivalsIn(field).map((entry) => entry.key);
  const seen = draftOf(field) ? [] : counted.get(field).keys.filter((key) => !rivals.includes(key));
  draft(field, shownIn(field).value ? { comment } : { comment, work: counted.get(field).work }, seen);
}

function settle(field, entry) {
  const { keys, work } = counted.get(field);
  draft(field, { ...entry, work }, keys);
  showMark(field);
  showProgress();
}

function giveZero(student) {
  const scored = fieldsOf(student).filter((field) => "scored" in field.dataset);
  for (const field of student.dataset.file === "gone" ? scored : scored.slice(0, 1)) {
    inputsOf(field).forEach((box) => (box.value = "0"));
    onPoints(field);
  }
}

// What is left to do

function newElement(tag, textContent, properties = {}) {
  return Object.assign(document.createElement(tag), { textContent }, properties);
}

function doubtAbout(field) {
  const name = field.dataset.problem.split("/").pop();
  const [first, rivals] = [shownIn(field), rivalsIn(field)];
  const warning = newElement("div", "", { className: "warning" });
  const offer = (text, entry, note = "") => {
    const line = warning.appendChild(newElement("p", ""));
    line.append(newElement("button", text, { type: "button", onclick: () => settle(field, entry) }), ` ${note}`);
  };
  if (rivals.length) warning.append(`The ${name} was marked twice. Keep one, or enter it again.`);
  else if (isFaulty(field)) warning.append(`The ${name} cannot count as it was entered.`);
  else warning.append(`The work has changed since the ${name} was marked. Check its points and its comment.`);
  for (const entry of rivals.length || !isFaulty(field) ? [first, ...rivals] : []) {
    const notes = [entry === draftOf(field) && "Typed here.", rivals.length && isForOtherWork(field, entry) && "For earlier work."];
    offer(`Keep ${entry.value || "it empty"}`, entry, [...notes, entry.comment && `“${entry.comment}”`].filter(Boolean).join(" "));
  }
  if (!rivals.length) offer("Take it back", blank(field));
  return warning;
}

const toSave = () => fields.filter(draftOf);
const unsaved = () => toSave().filter((field) => !draftOf(field).isSaved);

function showProgress() {
  const states = students.map(stateOf);
  students.forEach((student, at) => {
    student.querySelector(".state").textContent = states[at];
    student.classList.toggle("done", ["done", "excused"].includes(states[at]));
    student.querySelector(".doubts").replaceChildren(...fieldsOf(student).filter(isInDoubt).map(doubtAbout));
  });
  for (const output of document.querySelectorAll("output")) {
    output.value = shownIn(output.closest("[data-problem]")).value || "–";
  }
  const tally = (state) => states.filter((each) => each === state).length;
  const inWords = (state) => `${tally(state)} student${tally(state) > 1 ? "s" : ""} ${state}`;
  const parts = ["to do", "after the next grade"].filter(tally).map(inWords);
  if (!parts.length) parts.push("Nothing left to do");
  const changed = new Set(unsaved().map(studentOf)).size;
  if (changed) parts.push(`${changed} not saved`);
  else if (toSave().length) parts.push("saved, and not yet counted by grade");
  document.getElementById("progress").textContent = parts.join(" · ");
}

function download(content, remark = "") {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([JSON.stringify(content, null, 1)], { type: "application/json" }));
  // The name is new each time, so that one marker's file never replaces another's.
  link.download = `${set}-marks-${new Date().toISOString().replace(/\D/g, "")}.json`;
  link.click();
  tell(`Move ${link.download} from your downloads to the folder of this page, and run weibull-lab grade again.${remark}`);
}

function save() {
  const entries = toSave().map(draftOf);
  const remark = entries.every(isWhole) ? "" : " A mark stays open until all its boxes hold valid points.";
  if (!entries.length) return tell("There is nothing new to save.");
  download({ format: Number(format), course, set, entries }, remark);
  entries.forEach((entry) => (entry.isSaved = true));
  storeDrafts();
  showProgress();
}

// Moving about

function stopsOf(student) {
  const isStop = (control) => control.matches(".work input, .parts input, textarea, .step [data-needed] input");
  const isDoubted = (control) => isInDoubt(control.closest("[data-problem]")) && control.checkVisibility();
  return [...student.querySelectorAll("input, textarea")].filter((control) => isStop(control) || isDoubted(control));
}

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

document.addEventListener("input", ({ target }) => {
  if (hasStorage) tell("");
  const field = target.closest("[data-problem]");
  if (target.matches("textarea")) onComment(field, target.value.trim());
  else onPoints(field);
});

document.querySelectorAll(".zero").forEach((button) => button.addEventListener("click", () => giveZero(studentOf(button))));
document.getElementById("save").addEventListener("click", save);
document.getElementById("next").addEventListener("click", () => goToNextOpen(null));
window.addEventListener("storage", (event) => event.key === store && restoreDrafts()); // the same page in another tab
window.addEventListener("beforeunload", (event) => {
  if (unstored || (!hasStorage && unsaved().length)) event.preventDefault();
});
fields.forEach(showMark);
showProgress();
restoreDrafts();
withStorage(offerFormerEdits);
