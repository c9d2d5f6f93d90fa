# shellcheck shell=bash
# Sourced by the scripts: finds Python 3.14 and keeps environments in the user's cache.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

OLDEST_HOME_ASSISTANT=2026.10.4
NEWEST_HOME_ASSISTANT=2026.12.2
cache=${XDG_CACHE_HOME:-$HOME/.cache}/fieldlink

# Without cached bytecode, every start of Home Assistant takes several times as long.
unset PYTHONDONTWRITEBYTECODE

say() { echo "==> $*" >&2; }

# need NAME FINDER PACKAGES...: installs Debian's packages unless FINDER succeeds.
need() {
  local name=$1 finder=$2
  shift 2
  "$finder" >/dev/null && return
  if [[ $EUID != 0 ]] || ! command -v apt-get >/dev/null; then
    echo "These checks need $name. Install it and put it on the PATH." >&2
    exit 1
  fi
  say "Installing $name"
  apt-get -qq update >&2
  DEBIAN_FRONTEND=noninteractive apt-get -qq install -y --no-install-recommends "$@" >/dev/null
}

find_chromium() { command -v chromium || command -v chromium-browser || command -v google-chrome; }

find_uv() {
  command -v uv && return
  if [[ ! -x $cache/uv/bin/uv ]]; then
    say "Installing uv"
    python3 -m pip install -q --disable-pip-version-check --root-user-action=ignore \
      --target "$cache/uv" uv >&2 || return
  fi
  echo "$cache/uv/bin/uv"
}

new_enough() { "$1" -c 'import sys; sys.exit(not (3, 14, 2) <= sys.version_info < (3, 15))' 2>/dev/null; }

find_python() {
  local uv=$1 name wanted='>=3.14.2,<3.15'
  for name in python3.14 python3 "${cache%/*}/python3.14-debian/usr/bin/python3.14"; do
    new_enough "$name" && command -v "$name" && return
  done
  "$uv" python find --no-project "$wanted" 2>/dev/null && return
  say "Getting Python 3.14"
  if UV_HTTP_RETRIES=0 "$uv" python install -q --no-bin "$wanted" 2>/dev/null; then
    "$uv" python find --no-project "$wanted"
  elif command -v apt-get >/dev/null; then
    scripts/lib/python314-debian
  else
    echo "Python 3.14 was not found and could not be downloaded. Put it on the PATH." >&2
    return 1
  fi
}

# environment NAME PIP_ARGUMENTS...: prints its bin folder, building it if need be.
environment() {
  local folder=$cache/$1 uv python wanted
  shift
  wanted="$* $([[ $1 != -r ]] || cat requirements_*.txt | cksum)"
  if [[ $(cat "$folder/ready" 2>/dev/null) != "$wanted" ]] || ! new_enough "$folder/bin/python"; then
    # A command substitution does not inherit `set -e`.
    uv=$(find_uv) && python=$(find_python "$uv") || return
    say "Installing $*"
    "$uv" venv -q --clear --no-project --python "$python" "$folder" >&2 || return
    "$uv" pip install -q --python "$folder/bin/python" "$@" >&2 || return
    echo "$wanted" >"$folder/ready"
  fi
  echo "$folder/bin"
}

# home_assistant VERSION: prints the Python of a plain installation of it.
home_assistant() {
  local bin
  bin=$(environment "homeassistant-$1" "homeassistant==$1") && echo "$bin/python"
}
