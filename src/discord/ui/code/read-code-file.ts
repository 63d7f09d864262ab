import {
  checkFileSize,
  decodeSubmission,
  MAX_FILE_BYTES,
  type SentCode,
} from "../../../grading/submission-file.js";
import type { Download, RemoteFile } from "../../framework/download.js";
import { cut } from "../text.js";

/** The code in an attachment. Rejects with a `MemberError` that names what the file is and what to send. */
export async function readCodeFile(download: Download, file: RemoteFile): Promise<SentCode> {
  const name = file.name.length > 100 ? cut(file.name, 90) + file.name.slice(-10) : file.name;
  checkFileSize(name, file.size);
  return decodeSubmission(name, await download(file, MAX_FILE_BYTES));
}
