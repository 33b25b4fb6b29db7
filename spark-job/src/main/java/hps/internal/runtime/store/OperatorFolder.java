package hps.internal.runtime.store;

import com.fasterxml.jackson.databind.node.ObjectNode;
import hps.internal.elimination.contract.MapKind;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One operator's part of a store: a build for each kind of map tried, and the choice of one. */
public record OperatorFolder(StoreFolder folder, String name, Map<String, String> fingerprint) {
  private static final String CHOICE = "/choice.json";

  /** A build as its manifest lays it out, with the pieces that it has so far. */
  public record BegunBuild(Manifest manifest, StoredPieces pieces) {}

  public String location() {
    return folder.locate(name);
  }

  /** The kind of map that is final, or null while DtN maps may still be rejected. */
  public @Nullable MapKind chosen() {
    JsonFile choice = JsonFile.find(folder, name + CHOICE);
    return choice == null ? null : kindOf(choice);
  }

  /** The kind of map that is final or else being tried, or null if no build has begun. */
  public @Nullable MapKind begun() {
    MapKind chosen = chosen();
    return chosen == null && JsonFile.find(folder, manifestName(MapKind.DTN)) != null
        ? MapKind.DTN
        : chosen;
  }

  /** Makes a kind final and drops the other's build, unless a choice was made; gives the choice. */
  public MapKind choose(MapKind kind) {
    MapKind chosen =
        kindOf(JsonFile.offer(folder, name + CHOICE, JsonFile.blank().put("maps", kind.word())));
    try {
      folder.delete(place(chosen == MapKind.DTN ? MapKind.ITI : MapKind.DTN));
    } catch (IOException e) {
      throw Store.unusable(folder, "written", e);
    }
    return chosen;
  }

  /** The stored build with a kind of map, or null if none has begun. */
  public @Nullable BegunBuild find(MapKind kind) {
    MapKind chosen = chosen();
    JsonFile sheet = JsonFile.find(folder, manifestName(kind));
    if (sheet == null && chosen == kind) {
      throw JsonFile.damaged(folder, manifestName(kind), "is missing");
    }
    return sheet == null ? null : build(sheet, kind);
  }

  /** Begins a build. If another has just begun, this gives that one, whose layout may differ. */
  public BegunBuild begin(Manifest manifest) {
    MapKind kind = manifest.kind();
    return build(JsonFile.offer(folder, manifestName(kind), json(manifest)), kind);
  }

  /** Whether a stored build has the very pieces that a manifest describes. */
  public boolean isLaidOutAs(BegunBuild build, Manifest manifest) {
    return JsonFile.checksumOf(json(build.manifest)).equals(JsonFile.checksumOf(json(manifest)));
  }

  private ObjectNode json(Manifest manifest) {
    ObjectNode json = JsonFile.blank();
    fingerprint.forEach(json.putObject("fingerprint")::put);
    manifest.write(json);
    return json;
  }

  private BegunBuild build(JsonFile sheet, MapKind kind) {
    if (!Store.fingerprint(sheet.json().path("fingerprint")).equals(fingerprint)
        || kindOf(sheet) != kind) {
      throw JsonFile.damaged(folder, manifestName(kind), "belongs to another operator");
    }
    return new BegunBuild(
        Manifest.read(kind, (ObjectNode) sheet.json()),
        new StoredPieces(folder, place(kind), sheet.checksum()));
  }

  private String place(MapKind kind) {
    return name + "/" + kind.word();
  }

  private String manifestName(MapKind kind) {
    return place(kind) + "/manifest.json";
  }

  private static MapKind kindOf(JsonFile sheet) {
    return sheet.json().path("maps").asText().equals(MapKind.ITI.word())
        ? MapKind.ITI
        : MapKind.DTN;
  }
}
