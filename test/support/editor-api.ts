/** Calls a route of the web editor with a link, as its page does. A string is sent as it is. */
export async function callEditor(link: string, route: string, request: unknown) {
  const [home, fragment = ""] = link.split("#");
  const response = await fetch(`${home}api/${route}`, {
    method: "POST",
    headers: { authorization: `Bearer ${fragment.split("/").at(-1)}` },
    body: typeof request === "string" ? request : JSON.stringify(request),
  });
  return { status: response.status, ...((await response.json()) as object) } as {
    status: number;
    // biome-ignore lint/suspicious/noExplicitAny: each test says which fields it expects.
    [field: string]: any;
  };
}
