import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { Refusal } from "./http";

const COOKIE = "superconvergence-lab";

/** A request that was let in. */
export interface Admitted {
  /** The decoded path, without the private prefix and the first slash. */
  route: string;
  query: URLSearchParams;
}

/**
 * Decides who may use the server: whoever holds the token, on this machine, and from no other site's page.
 *
 * A browser shows the token once and gets a cookie. It would send that cookie to every port of localhost, so the
 * page lives under a prefix that cannot be guessed, and the cookie is sent and accepted under that prefix only.
 */
export class Gate {
  readonly token = randomBytes(24).toString("hex");
  /** The private prefix, between two slashes. */
  readonly baseUrl: string;
  private readonly hosts: string[];

  constructor(port: number, prefix: string) {
    this.baseUrl = `/${prefix}/`;
    this.hosts = ["127.0.0.1", "localhost"].map((name) => new URL(`http://${name}:${port}`).host);
  }

  /** The value of `Set-Cookie`. It is not `Strict`, since the first visit comes from a file. */
  get cookie(): string {
    return `${COOKIE}=${this.token}; Path=${this.baseUrl}; HttpOnly; SameSite=Lax`;
  }

  /** Throws a `Refusal` unless the request, for a page or a socket, may come in. */
  admit({ headers, url = "" }: IncomingMessage): Admitted {
    // Another host name is a site that has pointed its own name at this machine.
    if (!this.hosts.includes(headers.host ?? "")) {
      throw new Refusal(403, `This server answers only as ${this.hosts.join(" or ")}.`);
    }
    if (headers.origin !== undefined && headers.origin !== `http://${headers.host}`) {
      throw new Refusal(403, "This server takes no requests from other sites.");
    }

    const [pathname, ...search] = url.split("?");
    const query = new URLSearchParams(search.join("?"));
    const isPrivate = sameSecret(pathname.slice(0, this.baseUrl.length), this.baseUrl);
    const cookies = (isPrivate && headers.cookie?.split(/; */)) || [];
    const offered = [
      query.get("token"),
      /^(?:token|bearer) (.*)$/i.exec(headers.authorization ?? "")?.[1],
      ...cookies.map((cookie) => cookie.startsWith(`${COOKIE}=`) && cookie.slice(COOKIE.length + 1)),
    ];
    if (!offered.some((token) => token && sameSecret(token, this.token))) {
      throw new Refusal(403, "Open the address, with its token, that `superconv lab` printed.");
    }

    try {
      return { route: decodeURIComponent(pathname.slice(isPrivate ? this.baseUrl.length : 1)), query };
    } catch {
      throw new Refusal(400, "The address is not properly encoded.");
    }
  }
}

/** Compares in a time that tells nothing of the secret. Hashing makes the lengths equal. */
function sameSecret(offered: string, secret: string): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return timingSafeEqual(digest(offered), digest(secret));
}
