"""Each paper's main table, with its figures beside ours."""

from . import carreras, collins, kudo, shimizu, zhang

SECTIONS = {
    module.__name__.rpartition(".")[2]: module.report
    for module in (collins, zhang, kudo, shimizu, carreras)
}
