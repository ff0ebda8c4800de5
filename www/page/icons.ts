// The icons that only the full page uses.

import { icon, icons as shared } from "../components/icons.ts";

export const icons = {
  ...shared,
  logo: icon("M2 2h20v20H2zM2 22L22 2M12 12l10 10M12 12h10M17 7v10"),
  undo: icon("M9 14L4 9l5-5M4 9h10a6 6 0 0 1 0 12h-3"),
  redo: icon("M15 14l5-5-5-5M20 9H10a6 6 0 0 0 0 12h3"),
  moon: icon("M20 14.5A8.5 8.5 0 0 1 9.5 4 8.5 8.5 0 1 0 20 14.5z"),
  share: icon("M12 15V3M7.5 7.5L12 3l4.5 4.5M5 12v8h14v-8"),
  save: icon("M12 3v12M7.5 10.5L12 15l4.5-4.5M4 20h16"),
  edit: icon("M4 20l1-5L16 4l4 4L9 19zM13.5 6.5l4 4"),
  pin: icon("M12 16v6M8 3h8M9.5 3v6L6 16h12l-3.5-7V3"),
  columns: icon("M3 5h18v14H3zM9 5v14M15 5v14"),
  plus: icon("M12 5v14M5 12h14"),
  up: icon("M12 19V5M6 11l6-6 6 6"),
  down: icon("M7 10l5 5 5-5"),
  open: icon("M3 6h6l2 2.5h10V19H3z"),
};
