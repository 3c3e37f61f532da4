// Fields that tell the server what they hold. Their markup was escaped there, and repeats what it has heard.
const UNTIL_SENT_AGAIN = 2000 // milliseconds

const isUnheard = (field) => (field.type === "text" ? field.value !== field.defaultValue : field.checked && !field.defaultChecked)

// In place, so that the focus, the caret and a screen reader stay where they are. A visitor who is ahead of the server keeps their entry.
function morph(parent, wanted, isAhead) {
  for (const extra of [...parent.childNodes].slice(wanted.childNodes.length)) extra.remove()
  for (const [place, node] of [...wanted.childNodes].entries()) {
    const old = parent.childNodes[place]
    if (!old) parent.append(node)
    else if (!node.tagName || old.tagName !== node.tagName || old.id !== node.id) old.replaceWith(node)
    else {
      if (old.type === "text" && !isAhead && !old.matches(":focus")) old.value = node.defaultValue
      if (old.type === "radio" && !isAhead) old.checked = node.defaultChecked
      for (const name of old.getAttributeNames()) if (!node.hasAttribute(name)) old.removeAttribute(name)
      for (const {name, value} of node.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value)
      morph(old, node, isAhead)
    }
  }
}

export function render({model, el}) {
  const fields = document.createElement("div")
  const remark = Object.assign(document.createElement("p"), {id: "remark", role: "status"})
  const send = (field, stage, text = field.value) => model.send_msg([field.dataset.field, stage, text])
  const unheard = () => [...fields.querySelectorAll("input")].filter(isUnheard)

  function show() {
    const hadFocus = fields.matches(":focus-within")
    morph(fields, Object.assign(document.createElement("template"), {innerHTML: model.markup}).content, unheard().length > 0)
    if (hadFocus && !fields.matches(":focus-within")) dispatchEvent(new Event("lesson-field-gone"))
  }

  fields.addEventListener("input", ({target}) => target.type === "text" && send(target, "typing"))
  fields.addEventListener("change", async ({target}) => {
    if (target.type !== "file") return send(target, "left")
    const [file] = target.files
    if (file) send(target, "entered", await file.slice(0, Number(target.dataset.bytes) + 1).text())
    target.value = "" // or the same file would be ignored the next time
  })
  // Not a form's own submit event: a course site's frame may forbid forms.
  fields.addEventListener("keydown", ({target, key, isComposing}) => key === "Enter" && !isComposing && target.type === "text" && send(target, "entered"))
  fields.addEventListener("click", ({target}) => target.matches("button") && send(fields.querySelector("input"), "entered"))

  // What was typed while the connection was cut has not been heard.
  const timer = setInterval(() => unheard().forEach((field) => send(field, "typing")), UNTIL_SENT_AGAIN)

  const say = () => (remark.textContent = model.remark)
  model.on("remove", () => clearInterval(timer))
  model.on("markup", show)
  model.on("remark", say)
  el.append(fields, remark)
  show()
  say()
}
