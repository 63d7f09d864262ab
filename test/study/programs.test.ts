import { describe, expect, it } from "vitest";
import { DAY } from "../../src/time/clock.js";
import { enrol, openTestStudy } from "../support/study.js";

const ada = { serverId: "1", userId: "100" };
const ben = { serverId: "1", userId: "200" };
const PROGRAM = { code: "print(input())", stdin: "Rex" };

describe("saved programs", () => {
  it("are each member's latest 50, in their own server only", () => {
    const { study } = openTestStudy();
    const { programs } = study;
    enrol(study, ada, ben);
    const bens = programs.save(ben, PROGRAM);
    const adas = Array.from({ length: 52 }, () => programs.save(ada, PROGRAM));
    expect(adas.filter((id) => programs.get("1", id))).toEqual(adas.slice(2));
    expect(programs.get("1", bens)).toMatchObject(PROGRAM);
    expect(programs.get("2", bens)).toBeUndefined();
  });

  it("are deleted after 14 days", () => {
    const { study, clock } = openTestStudy();
    enrol(study, ada);
    const older = study.programs.save(ada, PROGRAM);
    clock.time += 1;
    const newer = study.programs.save(ada, PROGRAM);
    clock.time += 14 * DAY;
    study.programs.deleteOld();
    expect([older, newer].filter((id) => study.programs.get("1", id))).toEqual([newer]);
  });
});
