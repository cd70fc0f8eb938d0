// Describing elements, and bringing the page in line with a description. Elements are reused, so
// the focus stays where it is. Text only ever becomes a text node.

const PROPERTIES = new Set(["value", "checked"]);

/** h("p.note", {id: "a"}, "text", [more]). Children that are false, null or "" are left out. */
export function h(selector, ...rest) {
  const [tag, ...classes] = selector.split(".");
  const hasProps = rest[0]?.constructor === Object && !rest[0].tag;
  const props = hasProps ? { ...rest.shift() } : {};
  props.class = [...classes, props.class].filter(Boolean).join(" ") || null;
  const children = rest.flat(Infinity).filter((child) => child || child === 0);
  return { tag, props, children };
}

export function patch(parent, children) {
  const identity = (child) => child.tag && `${child.tag}#${child.props.id ?? ""}`;
  const spare = new Map();
  for (const node of parent.childNodes) {
    if (!spare.has(node.identity)) spare.set(node.identity, []);
    spare.get(node.identity).push(node);
  }
  const nodes = children.map((child) => {
    const node = spare.get(identity(child))?.shift()
      ?? (child.tag ? document.createElement(child.tag) : document.createTextNode(""));
    node.identity = identity(child);
    return node;
  });
  for (const node of [...spare.values()].flat()) node.remove();
  let next = parent.firstChild;
  nodes.forEach((node, i) => {
    if (node === next) next = node.nextSibling;
    else parent.insertBefore(node, next);
    if (children[i].tag) update(node, children[i]);
    else if (node.data !== String(children[i])) node.data = children[i];
  });
}

function update(node, { props, children }) {
  patch(node, children);
  const before = node.props ?? {};
  for (const name of Object.keys({ ...before, ...props })) {
    const value = props[name];
    if (PROPERTIES.has(name)) {
      const isText = name === "value";
      const wanted = isText ? String(value ?? "") : Boolean(value);
      if (node[name] !== wanted || (isText && !(name in before))) node[name] = wanted;
    } else if (value === before[name]) continue;
    else if (name.startsWith("on")) node[name] = value ?? null;
    else if (name.startsWith("--")) node.style.setProperty(name, value ?? null);
    else if (name.startsWith("aria-") && value != null) node.setAttribute(name, value);
    else if (value == null || value === false) node.removeAttribute(name);
    else node.setAttribute(name, value === true ? "" : value);
  }
  node.props = props;
}
