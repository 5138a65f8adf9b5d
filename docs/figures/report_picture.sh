#!/usr/bin/env bash
# Draws report_picture.png: coarse ventricles that conduct fast, activated through their network.
set -euo pipefail
here=$(dirname "$0")
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

cat >"$scratch/heart.json" <<'JSON'
{
  "mesh": [{"type": "ventricles", "h": 4}, {"type": "refine", "h": 2}, "fibers"],
  "tissue": {"cell": "tt06", "diffusion": [0.9, 0.6]},
  "integrator": {"type": "ost", "dt": 0.05},
  "domains": {
    "purkinje": {
      "start_from": "main",
      "mesh": {"type": "conduction_system", "seed": 1},
      "tissue": {"include": "tissue/purkinje_stewart"},
      "operator": "purkinje_cable",
      "integrator": {"type": "semi_implicit", "dt": 0.05},
      "stimuli": {"where": {"type": "label", "label": "his"}, "duration": 2, "amplitude": 80}
    }
  },
  "couplings": {"type": "resistive_junctions", "network": "purkinje", "radius": 3},
  "duration": 65
}
JSON
tawara run "$scratch/heart.json" --out "$scratch/heart" --ranks 1
tawara report "$scratch/heart" --pictures "$scratch" --map activation_ms --view 0,10 --cut 0.42 --colors rainbow --size 560
mv "$scratch/activation_ms.png" "$here/report_picture.png"
