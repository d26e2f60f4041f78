"""Which recorders a request asks for."""

from fairvrp_kit.errors import InputError
from fairvrp_kit.planning.request import Request
from fairvrp_kit.recorders.recorder import Recorder
from fairvrp_kit.recorders.tree import NodeLp, TreeTable


def recorders_for(request: Request) -> list[Recorder]:
    """Refuses before any solving what could not be recorded."""
    settings, recorders = request.settings, list[Recorder]()
    if settings.task == "verify":
        return recorders
    if settings.certify:
        from fairvrp_kit.recorders.certificate import CertificateWriter  # no other run pays for loading it

        recorders.append(CertificateWriter(request))
    if settings.tree_file:
        recorders.append(TreeTable(request))
    if settings.node_lp is not None:
        recorders.append(NodeLp(settings.node_lp))
    for recorder in recorders:
        if settings.task != "solve":
            raise InputError(f"{recorder.key} does not cover task={settings.task}. Solve each budget by itself.")
        if settings.output_dir is None:
            raise InputError(f"{recorder.key} writes a file. Give output_dir.")
    return recorders
