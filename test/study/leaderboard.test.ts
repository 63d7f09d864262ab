import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { at, day, enrol, openTestStudy, storeOf, submit, testCourse } from "../support/study.js";

const ada = { serverId: "1", userId: "ada" };

describe("the leaderboard", () => {
  it("ranks each member one below all who have more, on whichever page, the earlier first in a tie", () => {
    const { study, store, clock } = openTestStudy();
    const member = fc.record({
      solved: fc.subarray(["e1", "e2", "e4"]),
      state: fc.constantFrom("listed", "listed", "listed", "hidden", "left"),
    });
    let servers = 0;
    const property = fc.property(fc.array(member, { maxLength: 35, size: "max" }), (members) => {
      const serverId = String(servers++);
      const all = store.transaction(() =>
        members.map(({ solved, state }, index) => {
          const who = { serverId, userId: String(100 - index) };
          enrol(study, who);
          if (state === "hidden") study.members.setHidden(who, true);
          clock.time += 1;
          const score = solved.reduce((sum, id) => sum + submit(study, who, id).points, 0);
          if (state === "left") study.members.checked(who, undefined);
          return { who, score, listed: state === "listed" && score > 0 };
        }),
      );
      const listed = all.filter((each) => each.listed).sort((a, b) => b.score - a.score);
      const rankOf = (score: number): number => listed.filter((other) => other.score > score).length + 1;
      const page = (index: number) => study.leaderboard.page({ serverId, userId: "0" }, "week", index);
      const rows = Array.from({ length: page(0).pages }, (_, index) => page(index).rows).flat();
      expect(rows).toMatchObject(
        listed.map(({ who, score }) => ({ userId: who.userId, score, rank: rankOf(score) })),
      );
      for (const { who, score } of all)
        expect(study.leaderboard.rankOf(who, "all")).toMatchObject({
          rank: score > 0 ? rankOf(score) : undefined,
          total: listed.length,
        });
    });
    fc.assert(property, { seed: 4, numRuns: 12 });
  });

  it("starts weeks on Monday and months on the first, in the server's zone", () => {
    const { study, clock } = openTestStudy();
    const zone = "America/Los_Angeles";
    study.servers.configure("1", { zone });
    const points = () =>
      (["week", "month", "all"] as const).map((period) => study.leaderboard.points(ada, period));
    clock.set("2027-02-28 23:59", zone);
    submit(study, ada, "e1");
    expect(points()).toEqual([10, 10, 10]);
    clock.set("2027-03-01 00:00", zone);
    submit(study, ada, "e2");
    clock.set("2027-03-08 00:00", zone);
    expect(points()).toEqual([0, 20, 30]);
  });

  it("names a week's winners only once its last answer is graded", async () => {
    const { study, clock } = openTestStudy();
    const last = { interactionId: "7", sentAt: at("2027-01-17 23:59:58") };
    enrol(study, ada);
    storeOf(study).submissions.addPending({ ...ada, ...last, exerciseId: "e1", replyTo: "t", code: "" });
    clock.set("2027-01-18 00:00:01");
    expect(study.leaderboard.isStillGrading("1", day("2027-01-11"))).toBe(true);
    submit(study, ada, "e1", last);
    expect(study.leaderboard.isStillGrading("1", day("2027-01-11"))).toBe(false);
    expect(study.leaderboard.weekResult("1", day("2027-01-11")).winners).toMatchObject([{ score: 10 }]);
  });

  it("gives a term's result as it was at its end, when it is asked later", () => {
    const { study, clock } = openTestStudy();
    study.servers.configure("1", { dailyChannelId: "10" });
    submit(study, ada, "e1");
    const [term, endedAt] = [study.term.current("1"), clock.time++];
    submit(study, { ...ada, userId: "bo" }, "e2");
    expect(term && study.leaderboard.termResult(term, endedAt)).toMatchObject({
      winners: [{ score: 10 }],
      total: 1,
    });
  });

  it("counts the winners that are too many to name", () => {
    const { study } = openTestStudy(testCourse(1));
    for (let index = 0; index < 17; index++) submit(study, { serverId: "1", userId: String(index) }, "e1");
    const result = study.leaderboard.weekResult("1", day("2027-01-11"));
    expect([result.winners.length, result.moreWinners]).toEqual([15, 2]);
  });
});
