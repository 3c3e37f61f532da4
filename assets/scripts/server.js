// Requests to the server, numbered and one at a time, and the banner for when it does not answer them.
{
  const PATIENCE = 5, WHILE_LOADING = 9, BETWEEN_CHECKS = 3 // seconds
  const waiting = []
  let count = 0, silence = 0, hasAnswered = false, isCut = false

  const send = () => magneticQED.whenReady((page) => {
    if (waiting.length && !isCut) page.get_model_by_name("requests").latest = JSON.stringify([...waiting[0], Math.random()])
  })
  const showBanner = (on) => document.getElementById("lost")?.toggleAttribute("hidden", !on)

  function request(action, value = null) {
    if (waiting.push([++count, action, value]) === 1) ((silence = 0), send())
    return count
  }

  // Returns its number, which the server's messages carry once it is done.
  magneticQED.request = request
  magneticQED.ask = (action, value) => (magneticQED.takeTypedText(), request(action, value))
  magneticQED.isLost = () => !document.getElementById("lost").hidden

  magneticQED.answered = (number) => {
    if (waiting[0]?.[0] !== number) return
    waiting.shift()
    silence = 0
    hasAnswered = true
    showBanner(false)
    send()
  }

  // Ticks are counted, not time: a hidden tab or a busy browser says nothing about the server.
  setInterval(() => {
    if (document.hidden) return
    silence++
    if (!waiting.length && silence >= BETWEEN_CHECKS) request("")
    else if (silence > (hasAnswered ? PATIENCE : WHILE_LOADING)) showBanner(true)
  }, 1000)

  magneticQED.isCut = () => isCut
  magneticQED.onCut = () => ((isCut = true), showBanner(true), dispatchEvent(new Event("magnetic-qed-cut")))
  magneticQED.onReconnected = () => ((isCut = false), waiting.length ? send() : request(""))

  // A page that comes back from the browser's cache has lost its connection.
  addEventListener("pageshow", ({persisted}) => persisted && location.reload())
}
