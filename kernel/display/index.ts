import { setProgressListener } from "../../lib/numeric/progress";
import { cellWriter } from "./channel";
import { progressBar } from "./progress";

export {
  type AdaptationShowOptions,
  type PanelsShowOptions,
  type Plottable,
  type ShowOptions,
  type StudyShowOptions,
  saveFigure,
  show,
} from "./show";
export type { Table } from "./table";

// In a notebook, long work shows a bar from the moment that the package is imported.
if (cellWriter()) setProgressListener(progressBar(cellWriter, () => performance.now()));
