// The visitor's files stay in this browser, so that a reload of the same tab finds them again.
{
  const WEEK = 7 * 24 * 3600 * 1000
  const done = (request) => new Promise((resolve, reject) => Object.assign(request, {onsuccess: () => resolve(request.result), onerror: reject}))
  let tab = null
  let queue = Promise.resolve()

  function withFiles(work) {
    queue = queue.then(async () => {
      tab = sessionStorage.magneticQED ??= Math.random().toString(36).slice(2)
      const opening = indexedDB.open("magnetic-qed", 1)
      opening.onupgradeneeded = () => opening.result.createObjectStore("files", {keyPath: ["tab", "id"]})
      const database = await done(opening), change = database.transaction("files", "readwrite")
      const store = change.objectStore("files")
      work(store, await done(store.getAll()))
      await new Promise((oncomplete, onabort) => Object.assign(change, {oncomplete, onabort}))
      database.close()
    })
    const outcome = queue
    queue = queue.catch(() => {})
    return outcome
  }

  // One file at a time: the server counts each that it has read. Until the last, nothing is removed here.
  let waiting = []
  let sent = 0
  const sendNext = () => waiting.length && magneticQED.ask("restore", waiting[0])
  addEventListener("magnetic-qed", ({detail: {restored}}) => restored > sent && ((sent = restored), waiting.shift(), sendNext()))

  withFiles((store, files) => {
    for (const file of files) if (Date.now() - file.time > WEEK && file.tab !== tab) store.delete([file.tab, file.id])
    waiting = files.filter((file) => file.tab === tab).sort((a, b) => a.order - b.order)
    sendNext()
  }).catch(() => {})

  magneticQED.keep = (text) => withFiles((store, files) => {
    for (const [plot, now] of Object.entries(JSON.parse(text))) {
      const before = files.filter((file) => file.tab === tab && file.plot === plot)
      for (const {id} of before) if (![...now, ...waiting].some((file) => file.id === id)) store.delete([tab, id])
      now.forEach((file, order) => store.put({...before.find(({id}) => id === file.id), ...file, tab, plot, order, time: Date.now()}))
    }
  }).catch(() => magneticQED.toast("This browser does not keep your curves, so a reload will lose them."))
}
