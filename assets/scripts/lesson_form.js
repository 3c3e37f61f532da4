// Fields that tell the server what they hold. Their markup was escaped there, and repeats what it has heard.
const UNTIL_SENT_AGAIN = 2000 // milliseconds

// What it has not heard yet, by field. After a cut the whole page is built anew, and this must outlive that.
const drafts = (magneticQED.lessonDrafts ??= new Map())

// In place, so that the focus, the caret and a screen reader stay where they are.
function morph(parent, wanted) {
  for (const extra of [...parent.childNodes].slice(wanted.childNodes.length)) extra.remove()
  for (const [place, node] of [...wanted.childNodes].entries()) {
    const old = parent.childNodes[place]
    if (!old) parent.append(node)
    else if (!node.tagName || old.tagName !== node.tagName || old.id !== node.id) old.replaceWith(node)
    else {
      for (const name of old.getAttributeNames()) if (!node.hasAttribute(name)) old.removeAttribute(name)
      for (const {name, value} of node.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value)
      morph(old, node)
    }
  }
}

export function render({model, el}) {
  const fields = document.createElement("div")
  const remark = Object.assign(document.createElement("p"), {id: "remark", role: "status"})
  const inputs = () => [...fields.querySelectorAll("[type=text], [type=radio]")]

  let lastStage = "typing" // sent again as "typing", a text that was entered would lose its remark

  function send(input, stage) {
    lastStage = stage
    drafts.set(input.dataset.field, input.value)
    model.send_msg([input.dataset.field, stage, input.value])
  }

  function forgetHeard() {
    for (const {type, dataset, defaultValue, defaultChecked} of inputs()) {
      if ((type === "text" || defaultChecked) && drafts.get(dataset.field) === defaultValue) drafts.delete(dataset.field)
    }
  }

  function show() {
    const hadFocus = fields.matches(":focus-within")
    forgetHeard() // in the fields that are about to go
    morph(fields, Object.assign(document.createElement("template"), {innerHTML: model.markup}).content)
    forgetHeard()
    for (const input of inputs()) {
      const draft = drafts.get(input.dataset.field)
      if (input.type === "radio") input.checked = draft ? input.value === draft : input.defaultChecked
      else if (!input.matches(":focus")) input.value = draft ?? input.defaultValue
    }
    if (hadFocus && !fields.matches(":focus-within")) dispatchEvent(new Event("lesson-field-gone"))
  }

  function sendAgain() {
    forgetHeard()
    if (magneticQED.isLost()) return
    for (const input of inputs()) if (drafts.get(input.dataset.field) === input.value) send(input, lastStage)
  }

  async function sendFile(input) {
    const [file] = input.files
    if (file) model.send_msg([input.dataset.field, "entered", await file.slice(0, Number(input.dataset.bytes) + 1).text()])
    input.value = "" // or the same file would be ignored the next time
  }

  fields.addEventListener("input", ({target}) => target.type === "text" && send(target, "typing"))
  fields.addEventListener("change", ({target}) => (target.type === "file" ? sendFile(target) : send(target, "left")))
  // Not a form's own submit event: a course site's frame may forbid forms.
  fields.addEventListener("keydown", ({target, key, isComposing}) => key === "Enter" && !isComposing && target.type === "text" && send(target, "entered"))
  fields.addEventListener("click", ({target}) => target.matches("button") && send(inputs()[0], "entered"))

  const timer = setInterval(sendAgain, UNTIL_SENT_AGAIN), say = () => (remark.textContent = model.remark)
  model.on("remove", () => clearInterval(timer))
  model.on("markup", show)
  model.on("remark", say)
  el.append(fields, remark)
  show()
  say()
}
