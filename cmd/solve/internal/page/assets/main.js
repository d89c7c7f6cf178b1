// Starts the page. Each module ties its controls to the state, and draws its part anew after every change.

import { startCapacities } from "./capacities.js";
import { startCheck } from "./check.js";
import { startColumns } from "./columns.js";
import { catchStrayDrops } from "./files.js";
import { startOpen } from "./open.js";
import { startPicker } from "./picker.js";
import { startPlan } from "./plan.js";
import { startQuestion } from "./question.js";
import { startRuns } from "./runs.js";
import { startSettings } from "./settings.js";
import { render, state } from "./state.js";
import { startStatements } from "./statements.js";
import { startSteps } from "./steps.js";
import { startTables } from "./tables.js";
import { startTake } from "./take.js";
import { startTasks } from "./tasks.js";
import { startUpdate } from "./update.js";

startSteps();
startOpen();
startCheck();
startColumns();
startTasks();
startSettings();
startPicker();
startStatements();
startTables();
startCapacities();
startQuestion();
startPlan();
startRuns();
startTake();
startUpdate();
catchStrayDrops();

addEventListener("beforeunload", event => {
  if (state.planning || state.runs.length > 0 || state.entries?.statements.length) event.preventDefault();
});

render();
document.body.ariaBusy = "false";
