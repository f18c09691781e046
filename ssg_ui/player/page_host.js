// The exported page: the whole run is in it already.

import { followTheme } from "./dom.js";
import { Player } from "./player.js";

const run = JSON.parse(document.getElementById("run").textContent);
const player = new Player(document.querySelector("main"), run, "page");
followTheme(player.root);
player.receive(run);
