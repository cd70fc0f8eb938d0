// Calls to the server, whose address holds the token.

export const GONE = "The program behind this page does not answer. Is wsam app still running?";

async function post(name, request) {
  const options = { method: "POST", body: JSON.stringify(request) };
  const reply = await fetch(`api/${name}`, options).catch(() => {
    throw new Error(GONE);
  });
  if (reply.ok) return reply;
  const isJson = reply.headers.get("content-type") === "application/json";
  throw new Error(isJson ? (await reply.json()).error : await reply.text());
}

export const ask = async (name, request = {}) => (await post(name, request)).json();

export async function download(request, name) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await (await post("download", request)).blob());
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function encoded(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.replace(/^data:(.*,)?/, ""));
    reader.onerror = () => reject(new Error("That cannot be read. Choose files, not a folder."));
    reader.readAsDataURL(blob);
  });
}
