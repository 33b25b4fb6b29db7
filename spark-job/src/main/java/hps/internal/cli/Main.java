package hps.internal.cli;

import hps.internal.runtime.cli.HpsCommand;

/** The entry point. Users' job descriptions hold this name, so it stays wherever the code moves. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    HpsCommand.main(arguments);
  }
}
