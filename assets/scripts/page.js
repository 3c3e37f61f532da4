// What only the browser can do: the address bar, the theme of the page around the plots, the phone's drawer.
window.magneticQED = (() => {
  const root = document.documentElement
  const pageOf = (link) => new URLSearchParams(link).get("page")
  let shownPage = null
  let timer = null

  function setLook(state) {
    root.dataset.theme = state.theme
    root.toggleAttribute("data-presentation", state.presentation)
    document.title = state.title
  }

  // A drag is one entry of the history, not hundreds; only another page makes a new one.
  function follow(text) {
    const state = JSON.parse(text)
    setLook(state)
    clearTimeout(timer)
    timer = setTimeout(() => {
      history[pageOf(state.link) === shownPage ? "replaceState" : "pushState"](null, "", state.link)
      shownPage = pageOf(state.link)
    }, 120)
  }

  // Bokeh's sliders have no name of their own: lend them that of the box above.
  function nameSlider(event) {
    const path = event.composedPath()
    const control = path.find((node) => node.classList?.contains("control"))
    if (control && path[0].getAttribute("role") === "slider") {
      const label = control.shadowRoot.querySelector(".number").shadowRoot.querySelector("label")
      path[0].setAttribute("aria-label", label.textContent)
    }
  }

  // Browsers offer the clipboard only to localhost and to https.
  async function copy(text) {
    const toast = document.getElementById("toast")
    try {
      await navigator.clipboard.writeText(text)
      toast.textContent = "Copied"
    } catch {
      toast.textContent = "The browser refused the clipboard. Click the script to select it, and copy it yourself."
    }
    setTimeout(() => (toast.textContent = ""), 3000)
  }

  const dimmers = new WeakMap()

  function dim(model) {
    const fade = (opacity) => {
      for (const view of Bokeh.index.find(model)) view.el.style.opacity = opacity
    }
    clearTimeout(dimmers.get(model))
    if (model.tags.includes("busy")) dimmers.set(model, setTimeout(fade, 350, "0.4"))
    else fade("")
  }

  function whenReady(callback) {
    const page = window.Bokeh?.documents?.[0]
    if (page?.is_idle) callback(page)
    else setTimeout(whenReady, 50, callback)
  }

  function start(text, themeGiven) {
    const state = JSON.parse(text)
    const preferDark = !themeGiven && matchMedia("(prefers-color-scheme: dark)").matches
    shownPage = pageOf(state.link)
    setLook(preferDark ? {...state, theme: "dark"} : state)
    addEventListener("popstate", () => location.reload())
    addEventListener("focusin", nameSlider)
    addEventListener("keyup", nameSlider)
    addEventListener("click", ({target}) => {
      if (target.id === "show-controls") {
        const open = root.toggleAttribute("data-controls-open")
        target.setAttribute("aria-expanded", open)
        target.textContent = open ? "Close" : "Controls"
      }
    })
    whenReady((page) => {
      page.on_event("connection_lost", () => (document.getElementById("lost").hidden = false))
      page.on_event("client_reconnected", () => (document.getElementById("lost").hidden = true))
      if (preferDark) {
        for (const model of page.all_models) if (model.css_classes?.includes("theme")) model.active = true
      }
    })
  }

  return {start, follow, copy, dim}
})()
