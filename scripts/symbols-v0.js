// Reads paths out of symbols in Rust's v0 mangling, whose grammar is in the rustc book under "v0 Symbol Format".
// A general demangler would leave out the module of an `impl` block, which says where a method is written.

/** @param {string} path */
const moduleOf = (path) => path.slice(0, Math.max(0, path.lastIndexOf("::")));

class Reader {
  /**
   * @param {string} text The symbol without its `_R`.
   * @param {number} at
   */
  constructor(text, at = 0) {
    this.text = text;
    this.at = at;
  }

  /**
   * Consumes the pattern if it comes next.
   * @param {RegExp} pattern With the sticky flag.
   */
  take(pattern) {
    pattern.lastIndex = this.at;
    const [found = ""] = pattern.exec(this.text) ?? [];
    this.at += found.length;
    return found;
  }

  /** @returns {never} */
  fail() {
    throw new Error(`Cannot read the symbol _R${this.text} at character ${this.at + 2}.`);
  }

  /** @param {() => unknown} item */
  skipList(item) {
    while (!this.take(/E/y)) item();
  }

  /** A reader at the earlier place that a back reference names. */
  backReference() {
    const alphabet = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    const digits = [...(this.take(/[\dA-Za-z]*_/y) || this.fail()).slice(0, -1)];
    const value = digits.reduce((sum, digit) => 62 * sum + alphabet.indexOf(digit), 0);
    return new Reader(this.text, digits.length > 0 ? value + 1 : 0);
  }

  skipDisambiguator() {
    this.take(/s[\dA-Za-z]*_/y);
  }

  identifier() {
    this.skipDisambiguator();
    const length = Number((this.take(/u?(0|\d+)_?/y) || this.fail()).replace(/\D/g, ""));
    return this.text.slice(this.at, (this.at += length));
  }

  /**
   * The paths without their generic arguments.
   * @returns {string[]}
   */
  path() {
    const tag = this.take(/./y);
    switch (tag) {
      case "C":
        return [this.identifier()];
      case "N": {
        this.take(/./y);
        const [parents, name] = [this.path(), this.identifier()];
        return parents.map((parent) => `${parent}::${name}`);
      }
      case "M":
      case "X": {
        this.skipDisambiguator();
        const [modules, owners] = [this.path(), [...this.type(), ...(tag === "X" ? this.path() : [])]];
        // As in the legacy mangling, an `impl` away from both its type and its trait is named by its module.
        return owners.some((owner) => modules.includes(moduleOf(owner))) ? owners : modules;
      }
      case "Y":
        // A trait's default method.
        this.type();
        return this.path();
      case "I": {
        const paths = this.path();
        this.skipList(() => this.skipGenericArgument());
        return paths;
      }
      case "B":
        return this.backReference().path();
      default:
        return this.fail();
    }
  }

  skipGenericArgument() {
    if (this.take(/K/y)) this.skipConstant();
    else if (!this.skipLifetime()) this.type();
  }

  skipLifetime() {
    return this.take(/L[\dA-Za-z]*_/y);
  }

  skipConstant() {
    if (!this.take(/p|B[\dA-Za-z]*_|[a-z]n?[\da-f]*_/y)) this.fail();
  }

  /**
   * The paths of a named type, and none for any other.
   * @returns {string[]}
   */
  type() {
    if (/[CNMXYI]/.test(this.text.charAt(this.at))) return this.path();
    const tag = this.take(/./y);
    if (tag === "B") return this.backReference().type();
    if (/[RQPOSA]/.test(tag)) {
      // References, pointers, slices and arrays.
      this.skipLifetime();
      this.type();
      if (tag === "A") this.skipConstant();
    } else if (tag === "T") this.skipList(() => this.type());
    else if (tag === "F") this.skipFunctionPointer();
    else if (tag === "D") this.skipTraitObject();
    else if (!/[a-z]/.test(tag)) this.fail();
    return [];
  }

  skipFunctionPointer() {
    this.take(/(G[\dA-Za-z]*_)?U?/y);
    if (this.take(/K/y) && !this.take(/C/y)) this.identifier();
    this.skipList(() => this.type());
    this.type();
  }

  skipTraitObject() {
    this.take(/G[\dA-Za-z]*_/y);
    this.skipList(() => {
      this.path();
      while (this.take(/p/y)) {
        this.identifier();
        this.skipGenericArgument();
      }
    });
    this.skipLifetime();
  }
}

/** @param {string} symbol */
export const pathsOfV0 = (symbol) => new Reader(symbol.slice("_R".length)).path();
