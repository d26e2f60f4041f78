"""Which recorders a request asks for."""

from fairvrp_kit.errors import InputError
from fairvrp_kit.planning.request import Request
from fairvrp_kit.recorders.recorder import Recorder
from fairvrp_kit.recorders.tree import NodeLp, TreeTable
from fairvrp_kit.valid import switch, whole


def recorders_for(request: Request) -> list[Recorder]:
    """Refuses before any solving what could not be recorded."""
    config, recorders = request.config, list[Recorder]()
    if config["task"] == "verify":
        return recorders
    if switch("certify", config["certify"]):
        from fairvrp_kit.recorders.certificate import CertificateWriter  # no other run pays for loading it

        recorders.append(CertificateWriter(request))
    if switch("tree_file", config["tree_file"]):
        recorders.append(TreeTable(request))
    if config["node_lp"] is not None:
        recorders.append(NodeLp(whole("node_lp", config["node_lp"], least=0)))
    for recorder in recorders:
        if config["task"] != "solve":
            raise InputError(f"{recorder.key} does not cover task={config['task']}. Solve each budget by itself.")
        if config["output_dir"] is None:
            raise InputError(f"{recorder.key} writes a file. Give output_dir.")
    return recorders
