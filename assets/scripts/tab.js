// What this tab keeps for the server: the whole state, each file once, and the history.
magneticQED.tab = (() => {
  const WEEK = 7 * 24 * 3600 * 1000
  const newId = () => Math.random().toString(36).slice(2)
  // The frames of a notebook share their tab's storage, but each is a visit of its own.
  const KEY = "magneticQED.state" + (window === top ? "" : `.${(window.name ||= newId())}`)
  const done = (request) => new Promise((resolve, reject) => Object.assign(request, {onsuccess: () => resolve(request.result), onerror: reject}))

  let hasWarned = false
  function cannotKeep() {
    if (!hasWarned) magneticQED.toast("This browser does not keep your work, so a reload will lose what the address does not hold.")
    hasWarned = true
  }

  // Files, by their hash. Only age removes one, so no tab can take another's away.

  async function withFiles(work, name = "magnetic-qed-files", keyPath = "digest") {
    const opening = indexedDB.open(name, 1)
    opening.onupgradeneeded = () => opening.result.createObjectStore("files", {keyPath})
    const database = await done(opening), change = database.transaction("files", "readwrite")
    const ended = new Promise((oncomplete, onabort) => Object.assign(change, {oncomplete, onabort}))
    const [result] = await Promise.all([work(change.objectStore("files")), ended]).finally(() => database.close())
    return result
  }

  const keep = (text) => withFiles((store) => {
    for (const [digest, content] of Object.entries(JSON.parse(text))) store.put({digest, content, time: Date.now()})
  }).catch(cannotKeep)

  const sent = new Set()

  async function sendFile(digest) {
    sent.add(digest)
    const content = await withFiles(async (store) => {
      const file = await done(store.get(digest))
      if (file) store.put({...file, time: Date.now()})
      return file?.content
    }).catch(() => null)
    magneticQED.request("file", {digest, content: content ?? null})
  }

  const removeOld = (store, isInUse) => (store.openCursor().onsuccess = ({target: {result: cursor}}) => {
    if (cursor && Date.now() - cursor.value.time > WEEK && !isInUse(cursor.value)) cursor.delete()
    cursor?.continue()
  })

  // Release 0.2 kept a record for each file and tab. They are sent until the state holds them.
  let lastOlder = null

  async function sendOlder(tab) {
    const files = await withFiles((store) => {
      removeOld(store, (file) => file.tab === tab)
      return tab ? done(store.getAll(IDBKeyRange.bound([tab], [tab, []]))) : []
    }, "magnetic-qed", ["tab", "id"])
    for (const file of files.sort((a, b) => a.order - b.order)) lastOlder = magneticQED.request("older", file)
  }

  // The history. A drag is one entry, not hundreds; going somewhere, or a reset, makes a new one.

  let state = null, id = null, timer = null
  let awaitedReply = 0, lastLeft = 0, hasReturned = false

  function write(method, entry) {
    clearTimeout(timer)
    timer = null
    if (method === "pushState") id = newId()
    history[method]({id, entry}, "", entry.link)
  }

  function store() {
    try {
      sessionStorage[KEY] = JSON.stringify({id, link: state.link, saved: state.saved})
      if (lastOlder && state.answered >= lastOlder && !state.in_work) sessionStorage.removeItem("magneticQED")
    } catch {
      cannotKeep()
    }
  }

  function goBack({state: kept}) {
    if (magneticQED.isLost()) return location.reload()
    clearTimeout(timer)
    timer = null
    id = kept?.id ?? newId()
    hasReturned = true
    awaitedReply = magneticQED.request("return", {entry: kept?.entry ?? null, address: location.search})
  }

  // Returns false for a message that was on its way before the visitor went back, or before the restore.
  function follow(next) {
    const fresh = next.left.filter(([number]) => number > lastLeft).map(([, entry]) => entry)
    lastLeft = next.left.at(-1)?.[0] ?? lastLeft
    if (next.answered < awaitedReply) return false
    const left = hasReturned ? [] : fresh.length || next.place === state.place ? fresh : [state.entry]
    left.forEach((entry, index) => write(index ? "pushState" : "replaceState", entry))
    state = next
    if (left.length || hasReturned) write(left.length ? "pushState" : "replaceState", state.entry)
    else timer ??= setTimeout(() => write("replaceState", state.entry), 350) // Safari allows a hundred in 30 s
    hasReturned = false
    store()
    for (const digest of state.awaited) if (!sent.has(digest)) sendFile(digest)
    return true
  }

  // Returns whether the tab has kept a state. While the theme is open, the address must not name one.
  function start(first, themeIsOpen) {
    const before = history.state
    let text = null, olderTab = null, kept = {}
    try {
      text = sessionStorage[KEY]
      olderTab = sessionStorage.magneticQED
      kept = JSON.parse(text ?? "{}") ?? {}
    } catch {} // the server says that it is damaged
    state = first
    id = before?.id ?? newId()
    if (text) {
      const isSame = before?.id ? before.id === kept.id : location.search === kept.link
      hasReturned = true
      awaitedReply = magneticQED.request("restore", {saved: kept.saved ?? null, is_same: isSame, entry: (!isSame && before?.entry) || null})
    } else {
      history.replaceState({id, entry: state.entry}, "", themeIsOpen ? location.href : state.link)
      if (!themeIsOpen) addEventListener("DOMContentLoaded", store)
    }
    addEventListener("popstate", goBack)
    withFiles((store) => removeOld(store, ({digest}) => text?.includes(digest))).catch(() => {})
    sendOlder(olderTab).catch(() => {})
    return Boolean(text)
  }

  return {start, follow, keep}
})()
