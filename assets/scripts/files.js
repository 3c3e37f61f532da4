// Files dropped on a plot, and pasted pictures, go to the file input of its Compare panel.
magneticQED.acceptFiles = () => {
  function* within(node) {
    for (const child of [...(node.shadowRoot?.children ?? []), ...node.children]) {
      yield child
      yield* within(child)
    }
  }
  const find = (node, test) => {
    for (const each of within(node)) if (test(each)) return each
  }

  async function handOver(event, files) {
    const kept = new DataTransfer() // the event's own is emptied once it is over
    for (const file of files) kept.items.add(file)
    event.preventDefault()
    magneticQED.takeTypedText()
    const isCard = (node) => node.classList?.contains("card")
    const isEnlarged = (node) => isCard(node) && node.classList.contains("enlarged")
    const card = event.composedPath().find(isCard) ?? find(document.body, isEnlarged) ?? find(document.body, isCard)
    const compare = card && find(card, (node) => node.matches("button") && node.textContent === "Compare")
    if (!compare?.checkVisibility()) return magneticQED.toast("Drop the file on a line plot.")
    if (!compare.classList.contains("bk-active")) compare.click()
    for (let tries = 0; tries < 300; tries++) {
      const input = find(card, (node) => node.matches("input[type=file]"))
      if (input) {
        input.files = kept.files
        return input.dispatchEvent(new Event("change"))
      }
      await new Promise((resolve) => setTimeout(resolve, 100))
    }
    magneticQED.toast("The server did not answer. Drop the file again.")
  }

  // Left to itself the browser would show the file in place of the page.
  addEventListener("dragover", (event) => magneticQED.isOurs(event) && event.dataTransfer.types.includes("Files") && event.preventDefault())
  addEventListener("drop", (event) => {
    if (event.dataTransfer.files.length && magneticQED.isOurs(event)) handOver(event, event.dataTransfer.files)
  })
  // A spreadsheet copies a picture of its cells with their text, and a box wants the text.
  addEventListener("paste", (event) => {
    const {files, types} = event.clipboardData
    const wantsText = types.includes("text/plain") && event.composedPath()[0].matches?.("textarea, input[type=text]")
    if (files.length && !wantsText && magneticQED.isOurs(event)) handOver(event, files)
  })
}
