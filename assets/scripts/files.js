// Files dropped on a plot go to its Compare panel, and none is sent whole if it is too large.
magneticQED.acceptFiles = (mostBytes) => {
  function* within(node) {
    for (const child of [...(node.shadowRoot?.children ?? []), ...node.children]) {
      yield child
      yield* within(child)
    }
  }
  const find = (node, test) => {
    for (const each of within(node)) if (test(each)) return each
  }
  const isFileInput = (node) => node.matches?.("input[type=file]")

  // One byte too many is enough for the server to refuse a file in its own words.
  function sendable(files) {
    const kept = new DataTransfer()
    let bytes = 0
    for (const file of files) {
      const part = new File([file.slice(0, mostBytes + 1)], file.name)
      bytes += part.size
      if (bytes <= 2 * mostBytes) kept.items.add(part)
      else magneticQED.toast(`Only the first ${kept.files.length} of the files were taken. Add the others next.`)
    }
    return kept.files
  }

  async function handOver(card, files) {
    const compare = find(card, (node) => node.matches("button") && node.textContent === "Compare")
    if (!compare?.checkVisibility()) return magneticQED.toast("Drop the file on a line plot.")
    if (!compare.classList.contains("bk-active")) compare.click()
    for (let tries = 0; tries < 300; tries++) {
      const input = find(card, (node) => isFileInput(node) && !node.files.length)
      if (input) {
        input.files = files
        return input.dispatchEvent(new Event("change"))
      }
      await new Promise((resolve) => setTimeout(resolve, 100))
    }
    magneticQED.toast("The server did not answer. Drop the file again.")
  }

  // "input" comes before the "change" on which the files are read.
  addEventListener("input", (event) => {
    const [target] = event.composedPath()
    if (magneticQED.isOurs(event) && isFileInput(target)) target.files = sendable(target.files)
  })
  // Left to itself the browser would show the file in place of the page.
  addEventListener("dragover", (event) => magneticQED.isOurs(event) && event.dataTransfer.types.includes("Files") && event.preventDefault())
  addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length || !magneticQED.isOurs(event)) return
    event.preventDefault()
    magneticQED.takeTypedText()
    const isCard = (node) => node.classList?.contains("card")
    handOver(event.composedPath().find(isCard) ?? find(document.body, isCard), sendable(event.dataTransfer.files))
  })
}
