// Plays the frames of an exported page. Their texts were escaped when it was made.
(async () => {
  const part = (id) => document.getElementById(id), slider = part("slider"), play = part("play")
  const bytes = Uint8Array.from(atob(part("frames").textContent), (letter) => letter.charCodeAt(0))
  const film = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json()
  await Bokeh.embed.embed_item({doc: film.document, root_id: film.document.roots[0].id}, "plot")
  let applied = []

  function show() {
    const {value, title, legend, notes, changes} = film.frames[slider.value]
    for (const [id, html] of Object.entries({value, legend, notes, title: title && `: ${title}`})) part(id).innerHTML = html
    slider.ariaValueText = part("value").textContent
    part("plot").style.visibility = changes ? "" : "hidden"
    if (!changes) return
    const fresh = changes.filter((index) => !applied.includes(index))
    Bokeh.documents[0].apply_json_patch({events: fresh.map((index) => JSON.parse(film.changes[index]))})
    applied = changes
  }

  let timer = null, direction = 1

  function step() {
    if (+slider.value + direction > slider.max || +slider.value + direction < 0) direction = -direction
    slider.value = +slider.value + direction
    show()
  }

  function setPlaying(on) {
    clearInterval(timer)
    timer = on ? setInterval(step, Math.min(8000 / film.frames.length, 700)) : null
    play.textContent = on ? "Pause" : "Play"
  }

  play.onclick = () => setPlaying(!timer)
  slider.oninput = () => (setPlaying(false), show())
  show()
})()
