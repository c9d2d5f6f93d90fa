rules:
  # Bronze
  action-setup: done
  appropriate-polling: done
  brands:
    status: done
    comment: The icon ships in brand/.
  common-modules:
    status: done
    comment: The base entity is in entity.py, and each family has a coordinator.py.
  config-flow: done
  config-flow-test-coverage: done
  dependency-transparency: done
  docs-actions: done
  docs-conditions:
    status: exempt
    comment: There are no conditions of our own.
  docs-high-level-description: done
  docs-installation-instructions: done
  docs-removal-instructions: done
  docs-triggers: done
  entity-event-setup: done
  entity-unique-id: done
  has-entity-name: done
  runtime-data: done
  test-before-configure:
    status: done
    comment: A logger calls us and may sleep for days, so for it the port is tested.
  test-before-setup:
    status: done
    comment: >-
      Readers and controllers must answer. For a logger, an iRidium bus and a Pulsar
      receiver the link is tested, so that start-up waits for no slow device.
  unique-config-entry: done

  # Silver
  action-exceptions: done
  config-entry-unloading: done
  docs-configuration-parameters: done
  docs-installation-parameters: done
  entity-unavailable:
    status: done
    comment: A sleeping logger keeps its values, and has an Overdue sensor.
  integration-owner:
    status: todo
    comment: >-
      The repository has no public owner yet. Filling in codeowners is a release step.
  log-when-unavailable: done
  parallel-updates: done
  reauthentication-flow:
    status: done
    comment: For a logger's key and an iRidium device's PIN.
  test-coverage: done

  # Gold
  devices: done
  diagnostics: done
  discovery:
    status: done
    comment: >-
      A logger that calls is discovered. The others sit behind generic adapters, and
      the flow searches the line that the user names.
  discovery-update-info:
    status: exempt
    comment: A discovered logger calls us, so no address of it is stored.
  docs-data-update: done
  docs-examples: done
  docs-known-limitations: done
  docs-supported-devices: done
  docs-supported-functions: done
  docs-troubleshooting: done
  docs-use-cases: done
  dynamic-devices:
    status: done
    comment: >-
      iRidium devices are added as they appear. Radio tags and transmitters may be the
      neighbours', so they are offered in the options.
  entity-category: done
  entity-device-class: done
  entity-disabled-by-default: done
  entity-translations:
    status: done
    comment: iRidium points and user-defined readings bear the names they were given.
  exception-translations: done
  icon-translations: done
  reconfiguration-flow: done
  repair-issues: done
  stale-devices: done

  # Platinum
  async-dependency:
    status: todo
    comment: >-
      The protocols, serial links and slcan are asyncio. The other CAN adapters go
      through python-can, which has no async sending, so its sends run in
      the executor.
  inject-websession:
    status: exempt
    comment: Nothing here speaks HTTP.
  strict-typing: done
