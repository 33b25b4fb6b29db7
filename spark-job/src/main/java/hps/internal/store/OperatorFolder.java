package hps.internal.store;

import com.fasterxml.jackson.databind.node.ObjectNode;
import hps.internal.leaf.Discretization;
import hps.internal.leaf.MapKind;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One operator's part of a store: a build for each kind of map tried, and the choice of one. */
public final class OperatorFolder {
  private static final String CHOICE = "/choice.json";

  /** A build as its manifest lays it out, with the pieces that it has so far. */
  public record Build(Manifest manifest, Pieces pieces) {}

  private final Folder folder;
  private final String name;
  private final Map<String, String> fingerprint;

  OperatorFolder(Folder folder, String name, Map<String, String> fingerprint) {
    this.folder = folder;
    this.name = name;
    this.fingerprint = fingerprint;
  }

  public String location() {
    return folder.locate(name);
  }

  /** The kind of map that is final, or null while DtN maps may still be rejected. */
  public @Nullable MapKind chosen() {
    Sheet choice = Sheet.find(folder, name + CHOICE);
    return choice == null ? null : kindOf(choice);
  }

  /** The kind of map that is final or else being tried, or null if no build has begun. */
  public @Nullable MapKind begun() {
    MapKind chosen = chosen();
    return chosen == null && Sheet.find(folder, manifestName(MapKind.DTN)) != null
        ? MapKind.DTN
        : chosen;
  }

  /** Makes a kind final and drops the other's build, unless a choice was made; gives the choice. */
  public MapKind choose(MapKind kind) {
    MapKind chosen =
        kindOf(Sheet.offer(folder, name + CHOICE, Sheet.blank().put("maps", word(kind))));
    try {
      folder.delete(place(chosen == MapKind.DTN ? MapKind.ITI : MapKind.DTN));
    } catch (IOException e) {
      throw Store.unusable(folder, "written", e);
    }
    return chosen;
  }

  /** The stored build with the given one's kind of map, or null if none has begun. */
  public @Nullable Build find(Discretization start) {
    MapKind chosen = chosen();
    Sheet sheet = Sheet.find(folder, manifestName(start.kind()));
    if (sheet == null && chosen == start.kind()) {
      throw Sheet.damaged(folder, manifestName(start.kind()), "is missing");
    }
    return sheet == null ? null : build(sheet, start);
  }

  /** Begins a build. If another has just begun, this gives that one, whose layout may differ. */
  public Build begin(Manifest manifest) {
    Discretization start = manifest.discretization();
    return build(Sheet.offer(folder, manifestName(start.kind()), json(manifest)), start);
  }

  /** Whether a stored build has the very pieces that a manifest describes. */
  public boolean isLaidOutAs(Build build, Manifest manifest) {
    return Sheet.checksumOf(json(build.manifest)).equals(Sheet.checksumOf(json(manifest)));
  }

  private ObjectNode json(Manifest manifest) {
    ObjectNode json = Sheet.blank();
    fingerprint.forEach(json.putObject("fingerprint")::put);
    json.put("maps", word(manifest.discretization().kind()));
    ManifestJson.write(manifest, json);
    return json;
  }

  private Build build(Sheet sheet, Discretization start) {
    if (!Store.fingerprint(sheet.json().path("fingerprint")).equals(fingerprint)
        || kindOf(sheet) != start.kind()) {
      throw Sheet.damaged(folder, manifestName(start.kind()), "belongs to another operator");
    }
    return new Build(
        ManifestJson.read(sheet.json(), start),
        new Pieces(folder, place(start.kind()), sheet.checksum()));
  }

  private String place(MapKind kind) {
    return name + "/" + word(kind);
  }

  private String manifestName(MapKind kind) {
    return place(kind) + "/manifest.json";
  }

  private static String word(MapKind kind) {
    return kind.name().toLowerCase(Locale.ROOT);
  }

  private static MapKind kindOf(Sheet sheet) {
    return sheet.json().path("maps").asText().equals(word(MapKind.ITI)) ? MapKind.ITI : MapKind.DTN;
  }
}
