// Defines <goal-mesh>.

import { define } from "../components/define";
import { GoalMesh } from "./goal-mesh";

define("goal-mesh", GoalMesh);
