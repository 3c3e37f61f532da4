// Sends the chosen files one after another, each in parts, for as long as the server wants more.
const PART = 2 ** 20 // bytes

function base64(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve(reader.result.split("base64,")[1] ?? "")
    reader.onerror = () => reject(reader.error)
    reader.readAsDataURL(blob)
  })
}

export function render({model, el}) {
  const input = Object.assign(document.createElement("input"), {type: "file", multiple: true, className: "bk-input", ariaLabel: "Choose a file"})
  input.style.width = "100%"
  let answer = () => {}, queue = Promise.resolve()
  model.on("msg:custom", (reply) => answer(reply.more))

  async function send(file) {
    for (let start = 0, more = true; more; start += PART) {
      if (start) magneticQED.toast(`Sending the file: ${Math.round((100 * start) / file.size)}%`)
      const part = await base64(file.slice(start, start + PART))
      more = await new Promise((resolve, reject) => {
        const cut = () => reject(new Error("the connection was lost. Drop it again when the page is back."))
        if (magneticQED.isCut?.()) return cut()
        addEventListener("magnetic-qed-cut", cut, {once: true})
        answer = (wanted) => (removeEventListener("magnetic-qed-cut", cut), resolve(wanted))
        model.send_msg({name: file.name, size: file.size, start, part})
      })
    }
  }

  input.addEventListener("change", () => {
    for (const file of input.files) {
      queue = queue.then(() => send(file)).catch((error) => magneticQED.toast(`“${file.name}” could not be sent: ${error.message}`))
    }
    input.value = "" // or the same file would be ignored the next time
  })
  el.append(input)
}
