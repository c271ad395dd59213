package org.epifront.internal.io.saved;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import org.epifront.internal.simulate.events.Firing;
import org.epifront.internal.spec.Change;
import org.epifront.internal.spec.ScenarioSpec;
import org.epifront.internal.spec.Trigger;
import org.epifront.internal.support.TimeOrigin;

/** A scenario's events, and those that happened in a run, as JSON. */
final class EventJson {
  private EventJson() {}

  static JsonNode write(Trigger trigger) {
    ObjectNode node = Json.NODES.objectNode();
    if (trigger.date().isDated()) {
      node.put("on", trigger.date().toString());
    } else {
      node.set(trigger.timed() ? "at" : "when", Json.formula(trigger.condition()));
    }
    Change change = trigger.changes().get(0);
    if (change.sets()) {
      node.put("set", change.name()).set("value", Json.formula(change.amount()));
    } else {
      node.put("from", change.name())
          .put("to", change.to())
          .set("amount", Json.formula(change.amount()));
    }
    return change.label().isEmpty() ? node : node.put("label", change.label());
  }

  static ScenarioSpec read(ScenarioSpec scenario, JsonPart event) {
    boolean timed = event.has("at");
    String condition = event.has("on") ? "on" : timed ? "at" : "when";
    String label = event.has("label") ? event.get("label").text() : "";
    Change change =
        event.has("set")
            ? new Change(
                event.only(condition, "set", "value", "label").get("set").text(),
                null,
                event.get("value").formula(),
                label)
            : new Change(
                event.only(condition, "from", "to", "amount", "label").get("from").text(),
                event.get("to").text(),
                event.get("amount").formula(),
                label);
    return event.has("on")
        ? scenario.with(TimeOrigin.parse(event.get("on").text()), change)
        : scenario.with(timed, event.get(condition).formula(), change);
  }

  static JsonNode write(Firing firing) {
    ObjectNode node =
        Json.NODES.objectNode().put("t", firing.time()).put("event", firing.trigger());
    if (firing.totals().length > 0) {
      node.set("totals", Json.numbers(firing.totals()));
    }
    return firing.shortfall() > 0 ? node.put("shortfall", firing.shortfall()) : node;
  }

  static List<Firing> readFirings(JsonPart list, List<Trigger> triggers, double until) {
    List<Firing> firings = new ArrayList<>();
    for (JsonPart item : list.items()) {
      double time = item.only("t", "event", "totals", "shortfall").get("t").number();
      item.get("t")
          .require(
              time >= (firings.isEmpty() ? 0 : firings.get(firings.size() - 1).time())
                  && time <= until,
              "a time of the run, after the one before");
      int trigger = item.get("event").whole();
      item.get("event")
          .require(
              trigger >= 0 && trigger < triggers.size(),
              "the index of one of the scenario's events");
      double[] totals = item.get("totals").numbers();
      item.get("totals")
          .require(
              totals.length == triggers.get(trigger).totalsInValues().size(),
              "a number for each total in the event's value");
      firings.add(
          new Firing(
              time, trigger, totals, item.has("shortfall") ? item.get("shortfall").number() : 0));
    }
    return firings;
  }
}
