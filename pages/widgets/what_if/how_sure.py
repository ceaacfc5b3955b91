"""Show how sure a recommendation is, with each assumption's range a click away."""

import streamlit as st

from pages.session.jobs import sensitivity
from pages.session.jobs.job import Job
from pages.session.jobs.sensitivity import SensitivityRequest
from pages.session.project import Project
from pages.session.state import Workspace
from pages.widgets import blocks
from pages.widgets.text import plain
from solver.studies.advice.ranges import METHOD, Sensitivity

_LEAD = "**How sure is it?**"


def show(workspace: Workspace, request: SensitivityRequest) -> None:
    """Show the line, and start the sensitivity test if this recommendation has had none."""
    sensitivity.start(workspace, request)
    job = sensitivity.job_for(workspace, request)
    # Only this line is redrawn when the test ends. Redrawing the page would void a download that was just clicked.
    st.fragment(_line, run_every=1 if job and not job.wait() else None)(workspace.project, request, job)


def _line(project: Project, request: SensitivityRequest, job: Job | None) -> None:
    running = job is not None and not job.wait()  # asked first: a job keeps its outcome before it ends
    if found := sensitivity.stored_outcome(project, request):
        _outcome(found.outcome)
    elif job and running:
        done = job.watch.latest.share or 0
        trying = f"Trying other working times, tonnages and prices ({done:.0%} done)."
        st.markdown(f"{_LEAD} {trying} You can carry on.")
    elif job:
        st.markdown(f"{_LEAD} That could not be tested. {plain(job.failure)}")
    else:
        st.markdown(f"{_LEAD} That will be tested when nothing else is waiting.")


def _outcome(found: Sensitivity | None) -> None:
    if found is None:
        st.markdown(f"{_LEAD} That cannot be tested, because these routes were made for other streets.")
        return
    with blocks.row(gap="small", key="how_sure"):
        st.markdown(f"{_LEAD} {plain(found.sentence)}")
        with st.popover("Each assumption", type="tertiary"):
            st.markdown("\n".join(f"- **{one.label}.** {plain(one.line)}" for one in found.ranges))
            st.caption(METHOD)
