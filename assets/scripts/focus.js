// Keeps the focus where the keyboard's user expects it, while Bokeh replaces widgets and drawers come and go.
{
  const {isOurs} = magneticQED
  let focused = null, focusedIn = null, opener = null, usesKeys = false

  addEventListener("keydown", () => (usesKeys = true), true)
  addEventListener("pointerdown", () => ((usesKeys = false), (focused = null)), true)

  // The focus moves unheard within one shadow root, but then a key is released there.
  for (const type of ["focusin", "keyup"]) {
    addEventListener(type, (event) => {
      const [target] = event.composedPath()
      if (!isOurs(event) || target === document.body) return
      focused = target
      focusedIn = {root: target.getRootNode(), place: [...target.getRootNode().querySelectorAll(target.localName)].indexOf(target)}
      if (focusedIn.root.host?.matches(".opens")) opener = focusedIn.root
      document.getElementById("controls")?.toggleAttribute("data-tabbed-into", usesKeys && Boolean(event.target.closest("#controls")))
    }, true)
  }

  // Bokeh makes a button anew when its label changes, and moves those whose neighbours change.
  // A box is left alone: `takeTypedText` has taken the focus from it on purpose.
  function restore() {
    if (!focused || document.activeElement !== document.body || !document.hasFocus() || focused.type === "text") return
    const same = focused.isConnected ? focused : focusedIn.root.querySelectorAll(focused.localName)[focusedIn.place]
    same?.focus({preventScroll: true})
  }

  const holds = (host, node) => Boolean(node) && (node === host || holds(host, node.getRootNode().host))
  const open = new WeakSet()

  function followDrawer(drawer) {
    const isOpen = !drawer.matches(".hidden")
    if (isOpen === open.has(drawer)) return
    if (isOpen) {
      open.add(drawer)
      drawer.tabIndex = -1
      if (usesKeys && focusedIn?.root === opener) drawer.focus({preventScroll: true})
    } else {
      open.delete(drawer)
      if (holds(drawer, focused)) opener?.querySelector("button").focus({preventScroll: true})
    }
  }

  magneticQED.onComponent((root) => {
    if (root.host.matches(".card")) root.querySelectorAll(".drawer").forEach(followDrawer)
    restore()
  })
}
