"""What results look like in Jupyter. Their display methods import this module on first use."""

from exactdd.checker.analysis import Analysis
from exactdd.checker.certificate import Certificate
from exactdd.checker.results import ClaimResult, RunResult
from exactdd.report.analysis_report import analysis_card
from exactdd.report.claim_card import claim_card
from exactdd.report.counterexample import counterexample_section
from exactdd.report.drawing import draw
from exactdd.report.page import to_html_fragment
from exactdd.report.verdicts import run_notices, verdict_sections

__all__ = ["analysis_html", "certificate_html", "claim_html", "draw", "run_html"]


def run_html(result: RunResult) -> str:
    return to_html_fragment([*run_notices(result), *verdict_sections(result.claims, {})])


def claim_html(claim: ClaimResult) -> str:
    return to_html_fragment([claim_card(claim, "claim")._replace(anchor="")])


def certificate_html(certificate: Certificate) -> str:
    return to_html_fragment([counterexample_section(certificate, None, "counterexample")])


def analysis_html(analysis: Analysis) -> str:
    return to_html_fragment([analysis_card(analysis, "circuit")._replace(anchor="")])
