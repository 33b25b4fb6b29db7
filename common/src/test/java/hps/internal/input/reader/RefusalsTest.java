package hps.internal.input.reader;

import static hps.internal.input.reader.Studies.assertRefused;
import static hps.internal.input.reader.Studies.study;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import hps.internal.input.format.LocalFiles;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefusalsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      load: 1@boundry: 1 | p.yaml, line 2: boundry: unknown key (did you mean 'boundary'?)
      mesh:@  leaves: 2@  oder: 3 | line 3: mesh.oder: unknown key (did you mean 'order'?)
      solver: {compression: 0.5} | a tolerance from 1e-14 to 1e-3
      solver: {compression: true} | a tolerance from 1e-14 to 1e-3
      load: 1@load: 2 | line 2: load: duplicate key, first given on line 1
      load: | load: missing
      load: kk*x@define: {k: 1} | did you mean 'k'
      load: sqrt(-1) | 0*i
      load: nx | only on a boundary
      load: 1,5 | decimals with a point
      define: {k: 1,5} | decimals with a point
      define: {k: 1}@sweep: {k: [1,5, 2,5]} | decimal comma
      define: {a: if(x < 1, 2, 3)} | define.a: '2' has no value
      output: {grid: [max(1, 2), 3]} | put the formula in quotes
      define: {a: b + 1, b: 2*a} | a -> b -> a
      define: {pi: 3} | built-in
      define: {unused: 2 +} | define.unused
      define: {v: 1}@grids: {v: {file: v.npy}} | also the name of a grid
      grids: {v: {file: v.npy}} | grids.v.spacing: missing
      grids: {v: {file: v.npy, spacing: [1, 0]}} | positive
      domain: {x: [1, 0], y: [0, 1]} | smaller end first
      domain: {x: [0, i], y: [0, 1]} | domain.x[1]: 'i' is complex
      domain: {x: [0, y], y: [0, 1]} | give a constant
      domain: {x: [0, 1]} | domain.y: missing
      domain: {x: [0, 1], y: [0, 1], remove: [{x: [1, 2], y: [0, 1]}]} | outside the domain
      domain: {s: [0, 1], t: [0, 1], map: {x: s, y: x}} | in s and t
      domain: {s: [0, 1], t: [0, 1], map: {x: s, y: t}}@load: t | only a map
      mesh: {order: 8} | give leaves
      mesh: {leaves: 2, points_per_wavelength: 9} | cannot go with leaves
      mesh: {leaves: 2.5} | whole number
      mesh: {leaves: 2, order: 65} | limit of 64
      mesh: {leaves: [100000, 100000]} | limit
      mesh: {leaves: 2, refine: [{at: [3, 0], levels: 2}]} | outside
      equation: {c11: 1, c22: -1} | elliptic
      equation: {c11: 0.01, c12: 0.1, c22: 1} | elliptic
      equation: {c11: i, c12: (1 + i)/2, c22: 1} | elliptic
      equation: {c11: 1 + x} | elliptic
      equation: {diffusion: 1, c11: 1} | cannot go with diffusion
      equation: {helmholtz: {frequency: 5}} | velocity: missing
      equation: {helmholtz: {frequency: 5, velocity: -3}} | positive velocity
      equation: {helmholtz: {frequency: 5, velocity: 1 - x}} | positive velocity
      equation: {helmholtz: {wavenumber: 5, incident: 1}} | background: missing
      equation: {helmholtz: {wavenumber: 5, density: x < 0.5}} | a density that is not zero
      mesh: {leaves: 2, lines: {x: [7]}} | mesh.lines.x[0]
      boundary: {all: {total: absorbing}} | boundary.all.total
      boundary: {all: {total: {neumann: 0}, dirichlet: 0}} | total
      boundary: {xmin: absorbing} | boundary.xmax: missing
      boundary: {all: dirichlet} | {dirichlet: f}
      boundary: {all: {robin: {a: 0, b: 0}}} | both zero
      boundary: {all: absorbing, ymax: periodic} | ymax is periodic but ymin is not
      boundary: {all: periodic, xmin: {periodic: {phase: 1}}, xmax: {periodic: {phase: 2}}} | phase differs
      boundary: {all: [{where: x < 1, dirichlet: 0}, absorbing]} | whole side
      boundary: {all: absorbing}@domain: {x: [0, 3], y: [0, 3], remove: [{x: [1, 2], y: [1, 2]}]} | its own boundary
      sources:@  points:@  - [1, 1]@  - [2.001, 0] | line 4: sources.points[1]: the point (2.001, 0) lies outside
      sources: {points: [0.5, 0.5]} | brackets of its own
      sources: {points: []} | no points
      output: {points: [[2, 1.5]]}@domain: {x: [0, 2], y: [0, 2], remove: [{x: [1, 9], y: [1, 9]}]} | inside a removed rectangle
      output: {points: {from: [0, 0], to: [1, 1], count: 1e9}} | limit
      output: {grid: [1, 5]} | from 2
      output: {grid: m}@define: {n: 4, m: 2*n}@sweep: {n: [4, 5]} | swept name 'n'
      define: {k: 1}@sweep: {K: [1, 2]} | did you mean 'k'
      define: {k: 1}@sweep: {k: [1, 0]}@load: 1/k | (with k = 0)
      sweep: {a: {from: 0, to: 1, count: 1000}, b: {from: 0, to: 1, count: 1000}} | limit
      solver: {task_memory: 2 gigs} | 512m
      solver: {maps: “iti”} | typographic
      mesh:@\tleaves: 2 | line 2: this line is indented with a tab
      load: [1 | not valid YAML
      load: &a [*a] | alias
      load: 1@--- | second document
      """)
  void faultsNameTheirPlaceAndCause(String lines, String words) {
    assertRefused(words, () -> study(lines.split("@", -1)));
  }

  @Test
  void onlyDefinedNamesCanBeSet() {
    assertRefused(
        "--set kk: no such name under define (did you mean 'k'?)",
        () ->
            StudyReader.read(
                Studies.document("define: {k: 1}"),
                new LocalFiles(),
                Map.of("kk", "2"),
                new OpenGrids()));
  }

  @Test
  @Timeout(30)
  void oversizedInputIsRefusedQuickly() {
    StringBuilder aliases = new StringBuilder("a0: &a0 [1, 1]\n");
    for (int k = 1; k < 30; k++) {
      aliases.append("a%d: &a%d [*a%d, *a%d]%n".formatted(k, k, k - 1, k - 1));
    }
    assertRefused("aliases pass the limit", () -> study(aliases.toString()));
    assertRefused("nesting passes the limit", () -> study("load: " + "[".repeat(100_000)));
    assertRefused("the limit is 1000000", () -> study("load: x" + "+x".repeat(600_000)));
    assertRefused("limit of 16 MB", () -> study("#".repeat(17 << 20)));
  }

  @Property(tries = 1500, seed = "4")
  void aDamagedFileIsReadOrRefusedWithItsName(@ForAll long seed) {
    String marks = "{}[],:-?&*!|>'\"#%\\ \n\t0xi()^.";
    StringBuilder text =
        new StringBuilder(
            Studies.text(
                "define: {k: 2, u: 'hankel1(0, k + x)'}",
                "sweep: {k: [1, 2]}",
                "sources: {points: {from: [0, 0], to: [1, 1], count: 3}}",
                "boundary:\n  all: periodic\n  xmin:\n  - {where: y < 1, neumann: u}\n  xmax: {robin: {a: 1, b: i}}",
                "output: {points: [[1, 1]], grid: 9, formats: [vtk]}"));
    Random random = new Random(seed);
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int at = random.nextInt(text.length());
      char mark =
          random.nextInt(9) == 0
              ? (char) random.nextInt(1 << 16)
              : marks.charAt(random.nextInt(marks.length()));
      text.replace(at, at + random.nextInt(4), String.valueOf(mark));
    }
    try {
      assertFalse(
          Studies.read(Document.parse(text.toString(), "p.yaml", null)).variants().isEmpty());
    } catch (BadInputException refusal) {
      assertTrue(refusal.getMessage().startsWith("p.yaml"), refusal.getMessage());
    }
  }
}
