// The exported page: the whole run is in it already.

const player = new Player(document.querySelector("main"));
player.root.dataset.fit = "page";
followTheme(player.root);
player.receive(JSON.parse(document.getElementById("run").textContent));
